// The library's own queue takes any empty message with the header `Status: 503` for the server's, and drops it, though
// a sender may have written it. So messages come through a callback, on the library's thread.
#include "tools/cluster/jetstream/mailbox.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <tuple>

namespace jertl::jetstream {

struct Mailbox::Queue {
  /// What the callbacks get. It keeps the queue alive until the last of them, which may come after the mailbox is gone.
  using Share = std::shared_ptr<Queue>;

  static void take(natsConnection* /*connection*/, natsSubscription* /*subscription*/, natsMsg* message, void* share) {
    Queue& queue = **static_cast<Share*>(share);
    const std::scoped_lock lock(queue.mutex);
    queue.messages.emplace_back(message);
    queue.changed.notify_one();
  }

  static void close(void* share) {
    const std::unique_ptr<Share> last(static_cast<Share*>(share));
    Queue& queue = **last;
    const std::scoped_lock lock(queue.mutex);
    queue.closed = true;
    queue.changed.notify_one();
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::deque<Owned<natsMsg>> messages;
  bool closed = false;
};

// Nobody knows the subject yet, so no callback can come if this fails.
Mailbox::Mailbox(natsConnection& connection)
    : subject_(make("subscribe", natsInbox_Create)), queue_(std::make_shared<Queue>()) {
  auto share = std::make_unique<Queue::Share>(queue_);
  subscription_ = make("subscribe", natsConnection_Subscribe, &connection, subject(), Queue::take, share.get());
  require(natsSubscription_SetPendingLimits(subscription_.get(), -1, -1), "subscribe");
  require(natsSubscription_SetOnCompleteCB(subscription_.get(), Queue::close, share.get()), "subscribe");
  std::ignore = share.release();
}

Owned<natsMsg> Mailbox::next(std::string_view doing) {
  std::unique_lock lock(queue_->mutex);
  queue_->changed.wait_for(lock, kPatience, [this] { return queue_->closed || !queue_->messages.empty(); });
  if (queue_->messages.empty()) {
    throw Outage(
        fmt::format("cannot {}: {}", doing, queue_->closed ? "the connection is closed" : "the server is silent"));
  }
  Owned<natsMsg> message = std::move(queue_->messages.front());
  queue_->messages.pop_front();
  return message;
}

}  // namespace jertl::jetstream
