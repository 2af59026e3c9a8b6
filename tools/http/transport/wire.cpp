#include "tools/http/transport/wire.hpp"

#include <fmt/core.h>

#include <array>
#include <boost/beast/http/status.hpp>
#include <ctime>
#include <iterator>
#include <utility>

#include "engine/bridge/stream_answer.hpp"

namespace jertl::http {
namespace {

const char* present_date() {
  thread_local std::time_t written = 0;
  thread_local std::array<char, 32> text{};
  if (const std::time_t now = std::time(nullptr); std::exchange(written, now) != now) {
    std::tm parts{};
    std::strftime(text.data(), text.size(), "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &parts));
  }
  return text.data();
}

}  // namespace

std::string head_of(const Response& response, bool keep_alive) {
  const auto reason = obsolete_reason(boost::beast::http::int_to_status(static_cast<unsigned>(response.status)));
  std::string head = fmt::format(
      "HTTP/1.1 {} {}\r\nDate: {}\r\nContent-Type: {}\r\nCache-Control: no-store\r\n"
      "X-Content-Type-Options: nosniff\r\nConnection: {}\r\n{}",
      response.status, std::string_view(reason.data(), reason.size()), present_date(), response.type,
      keep_alive ? "keep-alive" : "close", response.headers);
  if (!response.subscribe) fmt::format_to(std::back_inserter(head), "Content-Length: {}\r\n", response.body.size());
  head += "\r\n";
  return head;
}

Response refusal(int status, std::string_view message) { return {status, tooling::refusal_json(message) + '\n'}; }

}  // namespace jertl::http
