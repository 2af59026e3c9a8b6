#include "tools/cluster/nats/worker_log.hpp"

#include <fmt/core.h>

#include <utility>

namespace jertl::cluster {

void WorkerLog::say(std::string_view text) { console_.err() << subject_ << ": " << text << std::endl; }

void WorkerLog::connected(std::uint64_t position) {
  cause_.clear();
  say(fmt::format("serving after message {}", position));
}

void WorkerLog::waiting(const std::string& cause) {
  if (std::exchange(cause_, cause) != cause) say("waiting: " + cause);
}

void WorkerLog::progress(std::size_t messages, std::uint64_t position, std::uint64_t lag) {
  constexpr std::chrono::seconds kInterval{5};
  const Clock::time_point now = Clock::now();
  messages_ += messages;
  if (messages > 0) last_work_ = now;
  if (messages > 0 && now - start_ < kInterval) return;
  if (messages_ > 0) {
    const double rate = static_cast<double>(messages_) / std::chrono::duration<double>(last_work_ - start_).count();
    say(fmt::format("at message {}, lag {}, {:.0f} messages a second", position, lag, rate));
  }
  messages_ = 0;
  start_ = now;
}

}  // namespace jertl::cluster
