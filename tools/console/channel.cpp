// Buffers, neutralises and colours what a program writes.
#include "tools/console/channel.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <utility>

namespace jertl::console {
namespace {

constexpr std::size_t kChannelBytes = std::size_t{1} << 16;
constexpr std::string_view kEraseLine = "\r\x1b[K";
constexpr std::array<std::string_view, 6> kStyleCodes = {"\x1b[1m",  "\x1b[2m",    "\x1b[1;31m",
                                                         "\x1b[32m", "\x1b[1;33m", "\x1b[36m"};
/// In UTF-8, U+0080 to U+009F, the second block of control characters, start with this byte.
constexpr char kControlLead = '\xc2';

std::string_view environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool takes_escape_codes() { return environment_variable("TERM") != "dumb"; }

}  // namespace

std::string neutralised(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
    const bool is_layout = byte == '\n' || byte == '\t' || (byte == '\r' && next == '\n');
    if (text[i] == kControlLead && next >= 0x80 && next <= 0x9f) {
      plain += fmt::format("\\u{:04x}", next);
      ++i;
    } else if ((byte < ' ' && !is_layout) || byte == 0x7f) {
      plain += fmt::format("\\u{:04x}", byte);
    } else {
      plain += text[i];
    }
  }
  return plain;
}

Channel::Channel(int descriptor, Purpose purpose)
    : std::ostream(this),
      descriptor_(descriptor),
      purpose_(purpose),
      terminal_(isatty(descriptor) != 0),
      colour_(terminal_ && takes_escape_codes() && environment_variable("NO_COLOR").empty()),
      buffer_(kChannelBytes) {
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  exceptions(badbit);
}

std::optional<Screen> Channel::screen() const {
  if (!terminal_) return std::nullopt;
  winsize size{};
  const bool is_known = ioctl(descriptor_, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 && size.ws_row > 0;
  return is_known ? Screen{size.ws_col, size.ws_row} : Screen{};
}

Channel& Channel::paint(Style style, std::string_view text) {
  if (colour_) {
    drain(false);
    send(fmt::format("{}{}\x1b[0m", kStyleCodes.at(static_cast<std::size_t>(style)), neutralised(text)));
  } else {
    *this << text;
  }
  return *this;
}

void Channel::show_status(std::string_view text) {
  if (!terminal_ || !takes_escape_codes()) return;
  drain(false);
  send(neutralised(text));
  status_shown_ = !text.empty();
}

std::error_code Channel::close() {
  drain(false);
  return failure_;
}

int Channel::overflow(int next) {
  drain(true);
  if (failure_ && purpose_ == Purpose::results) return EOF;
  return next == EOF ? 0 : sputc(static_cast<char>(next));
}

int Channel::sync() {
  drain(false);
  return failure_ && purpose_ == Purpose::results ? -1 : 0;
}

void Channel::drain(bool more_follows) {
  std::string_view text(pbase(), pptr());
  setp(pbase(), epptr());
  if (text.empty()) return;
  if (purpose_ == Purpose::results && !terminal_) {
    send(text);
    return;
  }
  // What these two bytes mean depends on the next one, so they wait for it.
  const char last = text.back();
  const bool waits = more_follows && (last == kControlLead || last == '\r');
  send(neutralised(text.substr(0, text.size() - (waits ? 1 : 0))));
  if (waits) sputc(last);
}

void Channel::send(std::string_view bytes) {
  if (std::exchange(status_shown_, false)) send(kEraseLine);
  while (!bytes.empty() && !failure_) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd ready{.fd = descriptor_, .events = POLLOUT, .revents = 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      failure_.assign(errno, std::generic_category());
    }
  }
}

}  // namespace jertl::console
