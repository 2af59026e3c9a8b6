// A subject on which only this process gets messages.
#pragma once

#include <chrono>
#include <memory>

#include "tools/cluster/jetstream/calls.hpp"

namespace jertl::jetstream {

/// How long the server may stay silent before it counts as away.
inline constexpr std::chrono::milliseconds kPatience{3000};

/// Every call may throw Outage.
class Mailbox {
 public:
  explicit Mailbox(natsConnection& connection);

  const char* subject() const { return subject_.get(); }
  /// The next message, whatever its headers say.
  Owned<natsMsg> next(std::string_view doing);

 private:
  struct Queue;

  Owned<natsInbox> subject_;
  std::shared_ptr<Queue> queue_;
  Owned<natsSubscription> subscription_;
};

}  // namespace jertl::jetstream
