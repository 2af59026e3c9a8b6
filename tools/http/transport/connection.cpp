// A connection's life and its clock, and the way of a request to the site.
#include "tools/http/transport/connection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/asio/dispatch.hpp>
#include <boost/asio/post.hpp>
#include <utility>

#include "tools/http/transport/wire.hpp"

namespace jertl::http {

void Connections::add(const std::shared_ptr<Connection>& connection) {
  const std::lock_guard lock(mutex_);
  open_.emplace(connection.get(), connection);
}

void Connections::remove(const Connection* connection) {
  const std::lock_guard lock(mutex_);
  open_.erase(connection);
}

std::size_t Connections::size() const {
  const std::lock_guard lock(mutex_);
  return open_.size();
}

std::vector<std::shared_ptr<Connection>> Connections::all() const {
  std::vector<std::shared_ptr<Connection>> held;
  const std::lock_guard lock(mutex_);
  held.reserve(open_.size());
  for (const auto& entry : open_) {
    if (auto connection = entry.second.lock()) held.push_back(std::move(connection));
  }
  return held;
}

Connection::Connection(Socket socket, Site& site, const ClientLimits& limits, Connections& peers)
    : socket_(std::move(socket)),
      timer_(socket_.get_executor()),
      site_(site),
      limits_(limits),
      peers_(peers),
      reader_(limits.max_body) {
  ErrorCode ignored;
  socket_.set_option(Tcp::no_delay(true), ignored);
}

void Connection::on_strand(std::function<void(Connection&)> task) {
  asio::dispatch(socket_.get_executor(), [self = shared_from_this(), task = std::move(task)] { task(*self); });
}

// It is posted, because the thread that accepts must not be the one that runs the first request.
void Connection::start(std::optional<Response> rejection) {
  asio::post(socket_.get_executor(), [self = shared_from_this(), rejection = std::move(rejection)] {
    self->enter(Stage::idle);
    self->await_deadline();
    rejection ? self->answer(*rejection) : self->receive();
  });
}

void Connection::stop() {
  on_strand([](Connection& self) {
    self.is_stopping_ = true;
    if (self.stage_ == Stage::streaming) {
      self.enter(Stage::ending);
      if (self.output_.empty()) self.all_written();
    }
    if (self.stage_ == Stage::idle) self.await_deadline();
  });
}

void Connection::enter(Stage stage) {
  stage_ = stage;
  since_ = Clock::now();
}

// A busy connection does not move its timer. The timer finds that the clock was started again, and waits anew.
void Connection::await_deadline() {
  using Seconds = std::chrono::duration<double>;
  constexpr Seconds kForARequestUnderWay{0.1};
  constexpr Seconds kForClosing{2};
  constexpr Seconds kLongest{1e7};
  Seconds patience = std::min(limits_.timeout, kLongest);
  if (stage_ == Stage::lingering) patience = std::min(patience, kForClosing);
  if (stage_ == Stage::idle && is_stopping_) patience = kForARequestUnderWay;
  const Clock::time_point start = stage_ == Stage::working ? Clock::now() : since_;
  timer_.expires_at(start + std::chrono::duration_cast<Clock::duration>(patience));
  timer_.async_wait([self = shared_from_this(), start](ErrorCode cancelled) {
    if (cancelled || !self->socket_.is_open()) return;
    if (self->since_ == start) self->at_deadline();
    if (self->socket_.is_open()) self->await_deadline();
  });
}

void Connection::at_deadline() {
  if (stage_ == Stage::receiving) {
    answer(refusal(408, fmt::format("the request took more than {:g} s to arrive; --client-timeout raises the limit",
                                    limits_.timeout.count())));
  } else if (stage_ == Stage::streaming && output_.empty()) {
    transmit(": still here\n\n");
  } else if (stage_ != Stage::working) {
    close();
  }
}

void Connection::close() {
  ErrorCode ignored;
  socket_.close(ignored);
  timer_.cancel();
}

void Connection::receive() {
  if (std::exchange(is_reading_, true)) return;
  socket_.async_read_some(reader_.room(), [self = shared_from_this()](ErrorCode error, std::size_t bytes) {
    self->is_reading_ = false;
    if (error) return self->close();
    // What comes after the last request is read only to learn of its end.
    if (self->stage_ != Stage::idle && self->stage_ != Stage::receiving) return self->receive();
    self->reader_.received(bytes);
    self->take_bytes();
  });
}

void Connection::take_bytes() {
  using Found = RequestReader::Found;
  if (stage_ == Stage::idle && reader_.has_bytes()) enter(Stage::receiving);
  Found found = reader_.advance();
  if (found == Found::header) {
    if (auto rejection = site_.screen(reader_.request())) return answer(*rejection);
    if (reader_.awaits_continue()) transmit("HTTP/1.1 100 Continue\r\n\r\n");
    found = reader_.advance();
  }
  if (found == Found::too_little) return receive();
  if (found == Found::mistake) return answer(reader_.complaint());
  enter(Stage::working);
  site_.serve(reader_.request(), [self = shared_from_this()](Response response) {
    self->on_strand([response = std::move(response)](Connection& own) { own.answer(response); });
  });
}

}  // namespace jertl::http
