// Lets a host that must poll for its signals, as Python must, stop any long work on the thread that called it.
#pragma once

#include <utility>

namespace jertl::store {

/// While one lives, each Budget that its thread checks asks `wanted`, and is cancelled if that says so.
class Interruption {
 public:
  using Question = bool (*)() noexcept;

  explicit Interruption(Question wanted) : outer_(std::exchange(asked_, wanted)) {}
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption() { asked_ = outer_; }

  static bool wanted() { return asked_ != nullptr && asked_(); }

 private:
  static inline thread_local Question asked_ = nullptr;
  Question outer_;
};

}  // namespace jertl::store
