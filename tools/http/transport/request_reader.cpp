#include "tools/http/transport/request_reader.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>

#include "tools/http/transport/wire.hpp"

namespace jertl::http {

using Field = boost::beast::http::field;
using Mistake = boost::beast::http::error;

boost::asio::mutable_buffer RequestReader::room() {
  constexpr std::size_t kForAHeader = 4 << 10;
  constexpr std::size_t kForABody = 64 << 10;
  return buffer_.prepare(parser_->is_header_done() ? kForABody : kForAHeader);
}

RequestReader::Found RequestReader::advance() {
  while (!parser_->is_done()) {
    if (!has_bytes()) return Found::too_little;
    const bool had_header = parser_->is_header_done();
    const std::size_t used = parser_->put(boost::asio::const_buffer(buffer_.data()), mistake_);
    buffer_.consume(used);
    if (!had_header) header_bytes_ += used;
    // The parser bounds neither the line before a chunk nor a header that comes in pieces.
    const std::size_t waiting = mistake_ == Mistake::need_more ? buffer_.size() : 0;
    if ((had_header ? 0 : header_bytes_) + waiting > kMaxHeader) mistake_ = Mistake::header_limit;
    if (mistake_ == Mistake::need_more) return Found::too_little;
    if (mistake_) return Found::mistake;
    if (!had_header && parser_->is_header_done()) return take_header() ? Found::header : Found::mistake;
  }
  request_.body = std::move(parser_->get().body());
  return Found::request;
}

bool RequestReader::take_header() {
  const auto& message = parser_->get();
  const std::string target(message.target());
  const std::size_t mark = target.find('?');
  request_.method = is_head() ? "GET" : std::string(message.method_string());
  request_.path = target.substr(0, mark);
  if (mark != std::string::npos) request_.query = target.substr(mark + 1);
  for (const auto& field : message) {
    const auto take = [&](std::optional<std::string>& value) {
      if (value) mistake_ = Mistake::bad_field;
      value.emplace(field.value());
    };
    if (field.name() == Field::host) take(request_.host);
    if (field.name() == Field::origin) take(request_.origin);
    if (field.name() == Field::authorization) take(request_.authorization);
    // The parser would read the body as the next request.
    if (field.name() == Field::transfer_encoding && !parser_->chunked()) mistake_ = Mistake::bad_transfer_encoding;
  }
  return !mistake_;
}

void RequestReader::begin_next() {
  parser_.emplace();
  parser_->header_limit(kMaxHeader);
  parser_->body_limit(max_body_);
  header_bytes_ = 0;
  request_ = {};
  std::string().swap(request_.body);
}

bool RequestReader::awaits_continue() const {
  return !parser_->is_done() && !has_bytes() && boost::beast::iequals(parser_->get()[Field::expect], "100-continue");
}

Response RequestReader::complaint() const {
  if (mistake_ == Mistake::body_limit)
    return refusal(413, fmt::format("the body is longer than {} bytes; --max-body raises the limit", max_body_));
  if (mistake_ == Mistake::header_limit)
    return refusal(431, fmt::format("the address and the headers are longer than {} bytes", kMaxHeader));
  return refusal(400, "this is not an HTTP/1.1 request: " + mistake_.message());
}

}  // namespace jertl::http
