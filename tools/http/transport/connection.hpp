// One client: its requests, answered in turn, or its stream of events.
#pragma once

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/strand.hpp>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "tools/http/transport/request_reader.hpp"
#include "tools/http/transport/server.hpp"

namespace jertl::http {

namespace asio = boost::asio;
using ErrorCode = boost::system::error_code;
using Tcp = asio::ip::tcp;
using Strand = asio::strand<asio::io_context::executor_type>;
using Socket = asio::basic_stream_socket<Tcp, Strand>;
using Timer = asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Strand>;

class Connection;

/// Those that are open. Safe from any thread.
class Connections {
 public:
  void add(const std::shared_ptr<Connection>& connection);
  void remove(const Connection* connection);
  std::size_t size() const;
  std::vector<std::shared_ptr<Connection>> all() const;

 private:
  mutable std::mutex mutex_;
  std::map<const Connection*, std::weak_ptr<Connection>> open_;
};

/// The public calls are safe from any thread, and all else happens on the socket's strand. Whatever is awaited holds
/// the connection, which ends with the last of those.
class Connection final : public EventSink, public std::enable_shared_from_this<Connection> {
 public:
  Connection(Socket socket, Site& site, const ClientLimits& limits, Connections& peers);
  ~Connection() override { peers_.remove(this); }

  /// With a `rejection`, that is all that the client gets.
  void start(std::optional<Response> rejection = {});
  /// Closes as soon as no request has begun.
  void stop();
  void send(std::shared_ptr<const std::string> event) override;

 private:
  enum class Stage : std::uint8_t {
    idle,
    receiving,
    working,    // the site has the request, and the client's clock stands still
    answering,  // then idle again
    streaming,
    ending,     // the last bytes are being written
    lingering,  // until the client closes: unread input would reset the connection and lose those bytes
  };

  void on_strand(std::function<void(Connection&)> task);
  void enter(Stage stage);
  void await_deadline();
  void at_deadline();
  void close();

  void receive();
  void take_bytes();
  void answer(const Response& response);

  void transmit(std::string text) { transmit(std::make_shared<const std::string>(std::move(text))); }
  void transmit(std::shared_ptr<const std::string> text);
  void write_first();
  void all_written();
  void queue_event(std::shared_ptr<const std::string> event);

  Socket socket_;
  Timer timer_;
  Site& site_;
  const ClientLimits& limits_;
  Connections& peers_;
  RequestReader reader_;

  Stage stage_ = Stage::idle;
  Clock::time_point since_;  // when the client's clock was last started
  bool is_reading_ = false;
  bool is_stopping_ = false;
  std::deque<std::shared_ptr<const std::string>> output_;  // the first is being written
  std::size_t backlog_ = 0;                                // the bytes of the others
};

}  // namespace jertl::http
