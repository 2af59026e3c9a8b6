// What a worker tells its operator on standard error.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>

#include "tools/console/console.hpp"

namespace jertl::cluster {

class WorkerLog {
 public:
  WorkerLog(console::Console& console, std::string subject) : console_(console), subject_(std::move(subject)) {}

  void say(std::string_view text);
  void connected(std::uint64_t position);
  /// Says each cause once.
  void waiting(const std::string& cause);
  /// Counts messages that are done. Says the rate and the lag every few seconds, and when a burst of work has ended.
  void progress(std::size_t messages, std::uint64_t position, std::uint64_t lag);

 private:
  using Clock = std::chrono::steady_clock;

  console::Console& console_;
  std::string subject_;
  std::string cause_;
  std::size_t messages_ = 0;  // since `start_`
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_work_;
};

}  // namespace jertl::cluster
