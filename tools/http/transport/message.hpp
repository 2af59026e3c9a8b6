// Requests and responses, and the interface behind which they are answered.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace jertl::http {

using Clock = std::chrono::steady_clock;

struct Request {
  std::string method;  ///< HEAD comes as GET.
  std::string path;    ///< Still percent-encoded, as `query` is.
  std::string query;
  std::optional<std::string> host, origin, authorization;
  std::string body;
};

/// The open end of a stream of server-sent events.
class EventSink {
 public:
  virtual ~EventSink() = default;
  /// Safe from any thread, and never waits for the reader.
  virtual void send(std::shared_ptr<const std::string> event) = 0;
};

struct Response {
  int status = 200;
  std::string body;
  std::string_view type = "application/json";  ///< A literal.
  std::string headers;                         ///< Whole lines, which never hold a client's text.
  /// When set, the response is a stream without end. This is given its sink before the client sees any of it.
  std::function<void(std::weak_ptr<EventSink>)> subscribe;
};

/// To be called once, from any thread.
using Reply = std::function<void(Response)>;

/// What a server serves. Several threads call it at once.
class Site {
 public:
  virtual ~Site() = default;

  /// Sees a request before its body is read, and may refuse it.
  virtual std::optional<Response> screen(const Request& request) = 0;
  /// `request` lasts until the reply.
  virtual void serve(const Request& request, Reply reply) = 0;
  /// Hears of every response, the server's own refusals included.
  virtual void answered(const Request& /*request*/, int /*status*/, Clock::duration /*taken*/) {}
};

}  // namespace jertl::http
