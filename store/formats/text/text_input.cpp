// Fetches bytes from a descriptor or a stream, without waiting for more than has arrived.
#include "store/formats/text/text_input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <istream>
#include <system_error>
#include <utility>

#include "store/base/faults.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

constexpr std::size_t kPieceSize = std::size_t{1} << 16;
constexpr int kMillisecondsBetweenChecks = 100;

[[noreturn]] void refuse_unreadable(const std::string& name, int error) {
  throw InputFault("cannot read the file: " + std::generic_category().message(error), name);
}

bool has_input(int descriptor, int milliseconds) {
  pollfd wanted{descriptor, POLLIN, 0};
  return poll(&wanted, 1, milliseconds) > 0;
}

std::string read_all_pieces(TextInput& input, std::string_view (TextInput::*read)(const Budget&),
                            const Budget& budget) {
  std::string text;
  budget.reserve(input.size_hint());
  text.reserve(input.size_hint());
  for (std::string_view piece = (input.*read)(budget); !piece.empty(); piece = (input.*read)(budget)) {
    if (text.size() + piece.size() > text.capacity()) budget.reserve(2 * text.capacity());
    if (!text.empty()) budget.check();
    text += piece;
  }
  return text;
}

}  // namespace

TextInput::TextInput(const std::string& path) : name_(path == "-" ? "<stdin>" : path), owns_descriptor_(path != "-") {
  descriptor_ = owns_descriptor_ ? open(path.c_str(), O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
  if (descriptor_ < 0) refuse_unreadable(name_, errno);
  struct stat status {};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode))
    size_hint_ = static_cast<std::size_t>(status.st_size);
}

TextInput::TextInput(std::istream& stream, std::string name) : name_(std::move(name)), stream_(&stream) {
  if (stream.fail()) throw InputFault("cannot read the stream", name_);
}

TextInput::~TextInput() {
  if (owns_descriptor_) close(descriptor_);
}

std::string_view TextInput::read(const Budget& budget) {
  while (!ended_) {
    ended_ = read_bytes(budget).empty();
    decoder_.decode(piece_, name_);
    if (!piece_.empty()) return piece_;
  }
  return {};
}

std::string_view TextInput::read_bytes(const Budget& budget) {
  if (!inflater_) {
    fetch(piece_, budget);
    const bool is_gzip =
        !std::exchange(started_, true) && !piece_.empty() && kGzipMagic.starts_with(piece_.substr(0, 2));
    if (!is_gzip) return piece_;
    inflater_.emplace(Inflater::Framing::gzip, name_);
    unused_ = packed_ = piece_;
  }
  for (inflater_->inflate(unused_, piece_); piece_.empty(); inflater_->inflate(unused_, piece_)) {
    fetch(packed_, budget);
    unused_ = packed_;
    if (packed_.empty()) break;
  }
  if (piece_.empty()) inflater_->finish();
  return piece_;
}

void TextInput::fetch(std::string& bytes, const Budget& budget) {
  bytes.resize(kPieceSize);
  bytes.resize(stream_ != nullptr ? read_stream(bytes) : read_descriptor(bytes, budget));
}

std::size_t TextInput::read_descriptor(std::string& room, const Budget& budget) {
  while (true) {
    if (size_hint_ == 0 && !has_input(descriptor_, 0)) {
      if (listener_) listener_();
      while (!has_input(descriptor_, kMillisecondsBetweenChecks)) budget.check();
    }
    const ssize_t size = ::read(descriptor_, room.data(), room.size());
    if (size >= 0) return static_cast<std::size_t>(size);
    if (errno != EINTR && errno != EAGAIN) refuse_unreadable(name_, errno);
  }
}

std::size_t TextInput::read_stream(std::string& room) {
  auto size = static_cast<std::size_t>(stream_->readsome(room.data(), static_cast<std::streamsize>(room.size())));
  if (size == 0) {
    // The stream does not say how much has arrived, and a line is the most that is safe to wait for.
    if (listener_) listener_();
    while (size < room.size() && stream_->get(room[size]) && room[size++] != '\n') {
    }
  }
  if (stream_->bad()) throw InputFault("cannot read the stream", name_);
  return size;
}

std::string read_text(TextInput& input, NotUtf8 not_utf8, const Budget& budget) try {
  std::string text = read_all_pieces(input, &TextInput::read, budget);
  const std::size_t valid = not_utf8 == NotUtf8::keep ? text.size() : valid_utf8_prefix(text);
  if (valid == text.size()) return text;
  if (not_utf8 == NotUtf8::windows_1252) return repair_windows_1252(text);

  const std::string_view before(text.data(), valid);
  throw InputFault("the text is not UTF-8; save the file as UTF-8", input.name(),
                   static_cast<std::size_t>(std::ranges::count(before, '\n')) + 1,
                   count_code_points(before.substr(before.rfind('\n') + 1)) + 1);
} catch (...) {
  blame_input(input.name());
}

std::string read_text(const std::string& path, NotUtf8 not_utf8, const Budget& budget) {
  TextInput input(path);
  return read_text(input, not_utf8, budget);
}

std::string read_bytes(TextInput& input, const Budget& budget) try {
  return read_all_pieces(input, &TextInput::read_bytes, budget);
} catch (...) {
  blame_input(input.name());
}

}  // namespace jertl::store
