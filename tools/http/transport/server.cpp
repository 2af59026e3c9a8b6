// Accepts connections, runs the threads, and stops on a signal.
#include "tools/http/transport/server.hpp"

#include <fmt/core.h>

#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <csignal>
#include <thread>
#include <vector>

#include "jertl/error.hpp"
#include "tools/http/transport/connection.hpp"
#include "tools/http/transport/wire.hpp"

namespace jertl::http {

class Server::Listener {
 public:
  Listener(const Address& address, const ClientLimits& limits) : limits_(limits) {
    const Tcp::endpoint endpoint(asio::ip::make_address(address.host), address.port);
    acceptor_.open(endpoint.protocol());
    acceptor_.set_option(Tcp::acceptor::reuse_address(true));
    acceptor_.bind(endpoint);
    acceptor_.listen();
  }

  std::string url() const {
    const Tcp::endpoint endpoint = acceptor_.local_endpoint();
    const std::string host = endpoint.address().to_string();
    return fmt::format("http://{}:{}", endpoint.address().is_v6() ? '[' + host + ']' : host, endpoint.port());
  }

  std::size_t connections() const { return connections_.size(); }
  void post(std::function<void()> task) { asio::post(context_, std::move(task)); }

  void run(Site& site, unsigned threads, const Hooks& hooks) {
    site_ = &site;
    hooks_ = hooks;
    signals_.add(SIGTERM);
    signals_.add(SIGINT);
    if (hooks_.hangup) signals_.add(SIGHUP);
    hooks_.ready();
    await_signal();
    await_tick();
    accept();
    std::vector<std::thread> others;
    while (others.size() + 1 < threads) others.emplace_back([this] { work(); });
    work();
    for (std::thread& other : others) other.join();
  }

 private:
  /// Connections that are only being told that there are too many.
  static constexpr std::size_t kMostRefusals = 64;
  static constexpr std::chrono::milliseconds kTick{200};

  void work() {
    while (!context_.stopped()) {
      try {
        context_.run();
      } catch (const std::bad_alloc&) {
        continue;  // The connection that needed the memory is lost, and the others go on.
      }
    }
  }

  void accept() {
    accepting_ = true;
    acceptor_.async_accept(asio::make_strand(context_), [this](ErrorCode error, Socket socket) {
      accepting_ = false;
      // Most likely there are no descriptors left. The next tick tries again.
      if (error || !acceptor_.is_open()) return;
      accept();
      admit(std::move(socket));
    });
  }

  void admit(Socket socket) {
    const std::size_t others = connections_.size();
    if (others >= limits_.max_connections + kMostRefusals) return;
    const auto connection = std::make_shared<Connection>(std::move(socket), *site_, limits_, connections_);
    connections_.add(connection);
    if (others < limits_.max_connections) return connection->start();
    connection->start(refusal(
        503, fmt::format("{} connections are open; --max-connections raises the limit", limits_.max_connections)));
  }

  void await_tick() {
    timer_.expires_after(kTick);
    timer_.async_wait([this](ErrorCode) {
      if (!acceptor_.is_open()) return;
      await_tick();
      if (!accepting_) accept();
      if (hooks_.tick) hooks_.tick();
    });
  }

  void await_signal() {
    signals_.async_wait([this](ErrorCode error, int signal) {
      if (error) return;
      if (signal != SIGHUP) return stop();
      await_signal();
      hooks_.hangup();
    });
  }

  /// The threads return once nothing is left to wait for.
  void stop() {
    signals_.clear();
    std::signal(SIGHUP, SIG_IGN);
    acceptor_.close();
    timer_.cancel();
    for (const auto& connection : connections_.all()) connection->stop();
  }

  ClientLimits limits_;
  Site* site_ = nullptr;
  Hooks hooks_;
  Connections connections_;
  asio::io_context context_;
  Strand strand_ = asio::make_strand(context_);
  asio::basic_socket_acceptor<Tcp, Strand> acceptor_{strand_};
  asio::basic_signal_set<Strand> signals_{strand_};
  Timer timer_{strand_};
  bool accepting_ = false;
};

Address resolve(const std::string& host, std::uint16_t port) {
  asio::io_context context;
  ErrorCode error;
  const auto found = asio::ip::basic_resolver<Tcp, asio::io_context::executor_type>(context).resolve(
      host, "0", asio::ip::resolver_base::numeric_service, error);
  if (error || found.empty()) throw InputError(fmt::format("cannot find the host `{}`", host));
  // `localhost` may stand for ::1 too, which many containers lack.
  asio::ip::address address = found.begin()->endpoint().address();
  for (const auto& entry : found) {
    if (address.is_v6() && entry.endpoint().address().is_v4()) address = entry.endpoint().address();
  }
  return {address.to_string(), port, address.is_loopback()};
}

Server::Server(const Address& address, const ClientLimits& limits) try
    : listener_(std::make_unique<Listener>(address, limits)) {
} catch (const boost::system::system_error& error) {
  throw InputError(
      fmt::format("cannot listen on port {} of {}: {}", address.port, address.host, error.code().message()));
}

Server::~Server() = default;

std::string Server::url() const { return listener_->url(); }
std::size_t Server::connections() const { return listener_->connections(); }
void Server::run(Site& site, unsigned threads, const Hooks& hooks) { listener_->run(site, threads, hooks); }
void Server::post(std::function<void()> task) { listener_->post(std::move(task)); }

}  // namespace jertl::http
