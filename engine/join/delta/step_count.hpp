// Counts the rounds and firings of one transaction against their limit.
#pragma once

#include "engine/eval/runtime.hpp"

namespace jertl::engine {

class StepCount {
 public:
  explicit StepCount(std::size_t limit) : limit_(limit) {}

  void restart() { taken_ = 0; }
  std::size_t taken() const { return taken_; }
  std::size_t left() const { return taken_ < limit_ ? limit_ - taken_ : 0; }
  bool passed() const { return taken_ > limit_; }
  /// False if that passes the limit.
  bool take(std::size_t steps = 1) { return (taken_ += steps) <= limit_; }

  /// The fault to throw then. `looping` is not empty, and may name a rule twice.
  RunFault fault(std::vector<const lang::Rule*> looping, std::vector<std::string> hints) const;

 private:
  std::size_t limit_;
  std::size_t taken_ = 0;
};

}  // namespace jertl::engine
