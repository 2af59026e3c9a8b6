#include "tools/http/workbench/text_file.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <system_error>
#include <utility>

#include "store/formats/text/utf8.hpp"
#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

constexpr std::size_t kLargestEditable = std::size_t{2} << 20;

[[noreturn]] void refuse_to_save(const std::filesystem::path& path, int error) {
  throw Refusal(503, fmt::format("cannot save {}: {}", path.string(), std::generic_category().message(error)));
}

std::string line_end_in(std::string_view bytes) {
  const std::size_t at = bytes.find_first_of("\r\n");
  if (at == std::string_view::npos || bytes[at] == '\n') return "\n";
  return bytes.substr(at).starts_with("\r\n") ? "\r\n" : "\r";
}

bool write_whole(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return fsync(descriptor) == 0;
}

}  // namespace

TextFile::TextFile(std::filesystem::path path) : path_(std::move(path)), bytes_(kLargestEditable + 1, '\0') {
  std::ifstream in(path_, std::ios::binary);
  in.read(bytes_.data(), static_cast<std::streamsize>(bytes_.size()));
  bytes_.resize(static_cast<std::size_t>(in.gcount()));
  if (!in.is_open() || in.bad()) {
    obstacle_ = "This file cannot be read.";
  } else if (bytes_.size() > kLargestEditable) {
    obstacle_ = "This file is larger than 2 MB, so it is not edited here.";
  } else if (!store::is_valid_utf8(bytes_) || bytes_.find('\0') != std::string::npos) {
    obstacle_ = "This file is not UTF-8 text, so it is not edited here.";
  }
}

TextFile::TextFile(TextFile&& other) noexcept
    : path_(std::move(other.path_)),
      bytes_(std::move(other.bytes_)),
      obstacle_(std::move(other.obstacle_)),
      prepared_(std::exchange(other.prepared_, {})) {}

TextFile::~TextFile() {
  if (!prepared_.empty()) unlink(prepared_.c_str());
}

std::string TextFile::text() const {
  std::string text;
  for (std::size_t at = bytes_.starts_with(store::kByteOrderMark) ? store::kByteOrderMark.size() : 0;
       at < bytes_.size(); ++at) {
    if (bytes_[at] != '\r' || bytes_[at + 1] != '\n') text += bytes_[at] == '\r' ? '\n' : bytes_[at];
  }
  return text;
}

std::string TextFile::stamp() const { return fmt::format("{}-{:x}", bytes_.size(), std::hash<std::string>()(bytes_)); }

void TextFile::prepare(std::string_view text) {
  const std::string line_end = line_end_in(bytes_);
  bytes_.resize(bytes_.starts_with(store::kByteOrderMark) ? store::kByteOrderMark.size() : 0);
  for (const char byte : text) byte == '\n' ? bytes_ += line_end : bytes_ += byte;

  struct stat status {};
  if (stat(path_.c_str(), &status) != 0 || access(path_.c_str(), W_OK) != 0) refuse_to_save(path_, errno);
  std::string name = path_.string() + ".XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) refuse_to_save(path_, errno);
  prepared_ = std::move(name);
  // Only root may give a file away, and others then keep it, as with any editor that renames.
  [[maybe_unused]] const int given = fchown(descriptor, status.st_uid, status.st_gid);
  const bool is_written = fchmod(descriptor, status.st_mode & 07777) == 0 && write_whole(descriptor, bytes_);
  const int error = errno;
  close(descriptor);
  if (!is_written) refuse_to_save(path_, error);
}

void TextFile::replace() {
  if (std::rename(prepared_.c_str(), path_.c_str()) != 0) refuse_to_save(path_, errno);
  prepared_.clear();
}

}  // namespace jertl::http
