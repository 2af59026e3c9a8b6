// An HTTP/1.1 server. Boost.Asio and Boost.Beast are slow to compile, so they stay in this folder, behind this header.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "tools/http/transport/message.hpp"

namespace jertl::http {

struct ClientLimits {
  std::size_t max_body = std::size_t{4} << 20;
  std::size_t max_connections = 512;
  /// The bytes of events that may wait for one reader.
  std::size_t max_backlog = std::size_t{8} << 20;
  /// For sending a whole request, for taking a whole response, and for staying idle.
  std::chrono::duration<double> timeout{30};
};

struct Address {
  std::string host;  ///< In numbers.
  std::uint16_t port = 0;
  bool is_loopback = false;
};

/// Throws InputError if there is no such host.
Address resolve(const std::string& host, std::uint16_t port);

class Server {
 public:
  /// None of these runs beside another.
  struct Hooks {
    std::function<void()> ready;   ///< Signals are being handled, and requests are about to be.
    std::function<void()> hangup;  ///< SIGHUP came. If this is empty, that signal is left alone.
    std::function<void()> tick;    ///< Five times a second.
  };

  /// Takes the address at once, so that a failure comes before other work. Throws InputError.
  Server(const Address& address, const ClientLimits& limits);
  ~Server();

  /// Such as `http://127.0.0.1:8181`, with the port that the system chose for 0.
  std::string url() const;
  std::size_t connections() const;

  /// Serves until SIGTERM or SIGINT, and then until all that has begun is answered. A second signal ends the process.
  /// The site is called on these `threads`, so it must always leave one of them free.
  void run(Site& site, unsigned threads, const Hooks& hooks);
  /// Runs `task` soon, on one of those threads.
  void post(std::function<void()> task);

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace jertl::http
