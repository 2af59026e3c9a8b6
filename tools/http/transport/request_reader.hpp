// Turns the bytes of a connection into requests, within the limits.
#pragma once

#include <boost/asio/buffer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "tools/http/transport/message.hpp"

namespace jertl::http {

class RequestReader {
 public:
  enum class Found : std::uint8_t {
    too_little,
    header,   ///< request() has all but its body
    request,  ///< request() is whole
    mistake,  ///< complaint() says which, and nothing more can be read
  };

  explicit RequestReader(std::size_t max_body) : max_body_(max_body) { begin_next(); }

  /// Where the next bytes go. Then say how many were received().
  boost::asio::mutable_buffer room();
  void received(std::size_t bytes) { buffer_.commit(bytes); }
  bool has_bytes() const { return buffer_.size() > 0; }

  Found advance();
  /// Forgets the request, and keeps the bytes that came after it.
  void begin_next();

  const Request& request() const { return request_; }
  Response complaint() const;
  bool is_head() const { return parser_->get().method() == boost::beast::http::verb::head; }
  bool awaits_continue() const;
  /// Whether another request may follow the response to this one.
  bool keeps_alive() const { return parser_->is_done() && parser_->keep_alive(); }

 private:
  static constexpr std::uint32_t kMaxHeader = 16 << 10;

  bool take_header();

  std::size_t max_body_;
  std::size_t header_bytes_ = 0;
  boost::beast::flat_buffer buffer_;
  std::optional<boost::beast::http::request_parser<boost::beast::http::string_body>> parser_;
  boost::system::error_code mistake_;
  Request request_;
};

}  // namespace jertl::http
