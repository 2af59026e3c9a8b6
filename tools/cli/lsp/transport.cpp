// Reads and writes framed messages. Memory follows the bytes that arrive, not the length that a header claims.
#include "tools/cli/lsp/transport.hpp"

#include <strings.h>

#include <array>
#include <boost/json/serialize.hpp>
#include <charconv>
#include <istream>
#include <ostream>

#include "jertl/error.hpp"

namespace jertl::lsp {
namespace {

constexpr std::size_t kLongestHeader = 1024;
constexpr std::size_t kBodyPiece = std::size_t{1} << 16;

[[noreturn]] void refuse_framing() {
  throw InputError("the input is not the Language Server Protocol, whose messages start with `Content-Length: N`");
}

std::optional<std::size_t> content_length(std::string_view header) {
  constexpr std::string_view kName = "Content-Length:";
  if (header.size() < kName.size() || strncasecmp(header.data(), kName.data(), kName.size()) != 0) return std::nullopt;
  header.remove_prefix(std::min(header.find_first_not_of(' ', kName.size()), header.size()));
  std::size_t length = 0;
  if (std::from_chars(header.data(), header.data() + header.size(), length).ec != std::errc()) refuse_framing();
  return length;
}

std::optional<std::string> read_body(std::istream& in, std::size_t length) {
  std::string body;
  while (body.size() < length) {
    const std::size_t piece = std::min(length - body.size(), kBodyPiece);
    body.resize(body.size() + piece);
    if (!in.read(&body[body.size() - piece], static_cast<std::streamsize>(piece))) return std::nullopt;
  }
  return body;
}

}  // namespace

std::optional<std::string> read_message(std::istream& in) {
  std::optional<std::size_t> length;
  std::array<char, kLongestHeader> line{};
  while (in.getline(line.data(), line.size())) {
    const std::string_view header = line.data();
    if (header.empty() || header == "\r") {
      if (length) return read_body(in, *length);
    } else if (const auto found = content_length(header)) {
      length = found;
    } else if (header.find(':') == std::string_view::npos || header.starts_with('{')) {
      refuse_framing();
    }
  }
  if (!in.eof()) refuse_framing();
  return std::nullopt;
}

void write_message(std::ostream& out, boost::json::object message) {
  message["jsonrpc"] = "2.0";
  const std::string body = boost::json::serialize(message);
  out << "Content-Length: " << body.size() << "\r\n\r\n" << body << std::flush;
}

}  // namespace jertl::lsp
