#pragma once

#include "engine/eval/runtime.hpp"

namespace jertl::engine {

/// While one lives with `muted` set, errors in conditions fail their matches without a word.
class Muting {
 public:
  Muting(Runtime& runtime, bool muted) : runtime_(runtime), former_(runtime.mute(true)) {
    runtime.mute(former_ || muted);
  }
  Muting(const Muting&) = delete;
  Muting& operator=(const Muting&) = delete;
  ~Muting() { runtime_.mute(former_); }

 private:
  Runtime& runtime_;
  bool former_;
};

}  // namespace jertl::engine
