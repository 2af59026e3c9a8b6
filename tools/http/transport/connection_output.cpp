// What a connection writes: responses, and events for a reader that may be slow.
#include <fmt/core.h>

#include <boost/asio/post.hpp>
#include <boost/asio/write.hpp>
#include <utility>

#include "tools/http/transport/connection.hpp"
#include "tools/http/transport/wire.hpp"

namespace jertl::http {

void Connection::answer(const Response& response) {
  site_.answered(reader_.request(), response.status, Clock::now() - since_);
  const bool keep_alive = stage_ == Stage::working && reader_.keeps_alive() && !is_stopping_ && !response.subscribe;
  const bool streams = response.subscribe && !reader_.is_head() && !is_stopping_;
  enter(streams ? Stage::streaming : (keep_alive ? Stage::answering : Stage::ending));
  if (streams) {
    response.subscribe(weak_from_this());
    receive();
  }
  std::string text = head_of(response, keep_alive);
  if (!reader_.is_head()) text += response.body;
  transmit(std::move(text));
}

// Posting keeps the events in their order.
void Connection::send(std::shared_ptr<const std::string> event) {
  asio::post(socket_.get_executor(),
             [self = shared_from_this(), event = std::move(event)] { self->queue_event(event); });
}

void Connection::queue_event(std::shared_ptr<const std::string> event) {
  if (stage_ != Stage::streaming) return;
  if (backlog_ <= limits_.max_backlog) return transmit(std::move(event));
  output_.resize(1);
  backlog_ = 0;
  enter(Stage::ending);
  const std::string message =
      fmt::format("more than {} bytes of events were waiting; --max-backlog raises the limit", limits_.max_backlog);
  transmit("event: error\ndata: " + refusal(503, message).body + '\n');
}

void Connection::transmit(std::shared_ptr<const std::string> text) {
  output_.push_back(std::move(text));
  if (output_.size() == 1) return write_first();
  backlog_ += output_.back()->size();
}

void Connection::write_first() {
  if (stage_ == Stage::streaming) enter(Stage::streaming);
  asio::async_write(socket_, asio::buffer(*output_.front()), [self = shared_from_this()](ErrorCode error, std::size_t) {
    if (error) return self->close();
    self->output_.pop_front();
    if (self->output_.empty()) return self->all_written();
    self->backlog_ -= self->output_.front()->size();
    self->write_first();
  });
}

void Connection::all_written() {
  if (stage_ == Stage::answering) {
    enter(Stage::idle);
    if (is_stopping_) await_deadline();
    reader_.begin_next();
    take_bytes();
  } else if (stage_ == Stage::ending) {
    ErrorCode ignored;
    socket_.shutdown(Socket::shutdown_send, ignored);
    enter(Stage::lingering);
    await_deadline();
    receive();
  }
}

}  // namespace jertl::http
