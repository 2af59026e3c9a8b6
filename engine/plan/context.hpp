// What every plan of one set of rules runs in.
#pragma once

#include "engine/plan/body.hpp"

namespace jertl::engine {

struct Context {
  Context(Memory& in_memory, Runtime& with_runtime);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  /// The rule and the facts being matched, as hints for a message.
  std::vector<std::string> describe() const;

  Memory& memory;
  Runtime& runtime;
  Pool& pool;
  store::Watch& watch;

  Moment moment = Moment::before;
  /// Changes whenever a plan may no longer skip what it has seen.
  std::uint64_t pass = 0;
  Body* body = nullptr;
  /// The rule that ran last. A limit that is passed deep inside it is laid at its door.
  const lang::Rule* last_rule = nullptr;
  bool profiling = false;
};

/// While one lives, `body` runs at `moment`: it is named in messages, and charged for the time.
class Running {
 public:
  Running(Context& context, Body& body, Moment moment);
  Running(const Running&) = delete;
  Running& operator=(const Running&) = delete;
  ~Running();

 private:
  Context& context_;
  Body* former_body_;
  Moment former_moment_;
  std::chrono::steady_clock::time_point started_;
};

}  // namespace jertl::engine
