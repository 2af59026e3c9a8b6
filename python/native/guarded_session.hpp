// A session that refuses, with an exception, each use that the library leaves undefined.
//
// The interpreter's lock guards all of the state here.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "jertl/session.hpp"
#include "python/native/interpreter.hpp"

namespace jertl::python {

/// Marks a session as in use while it lives.
class Turn {
 public:
  explicit Turn(bool& busy) : busy_(busy) {
    if (busy) throw_usage_error("the session is in use, by another thread or by the call that this one is inside");
    busy = true;
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { busy_ = false; }

 private:
  bool& busy_;
};

/// Changes are read out of their session's tables, so until they are copied, reading them takes a turn of the session.
class GuardedChanges {
 public:
  GuardedChanges(Changes changes, std::shared_ptr<bool> busy) : changes_(std::move(changes)), busy_(std::move(busy)) {}

  const Changes& copied() {
    if (busy_) {
      peek([](const Changes& changes) { return changes.added().size(); });
      busy_.reset();
    }
    return changes_;
  }

  template <class Read>
  auto peek(Read read) -> decltype(read(std::declval<const Changes&>())) {
    std::optional<Turn> turn;
    if (busy_) turn.emplace(*busy_);
    return read(changes_);
  }

 private:
  Changes changes_;
  std::shared_ptr<bool> busy_;
};

class GuardedSession {
 public:
  explicit GuardedSession(Session session) : session_(std::move(session)) {}

  /// For work that is short, and runs no rules.
  template <class Work>
  auto use(Work work) {
    if (!session_) throw_usage_error("the session is closed");
    const Turn turn(*busy_);
    return work(*session_);
  }

  /// Lets other threads run meanwhile. They may then read the last changes, so those are copied first.
  template <class Work>
  auto use_unlocked(Work work) {
    if (const auto changes = last_changes_.lock()) changes->copied();
    return use([&](Session& session) { return unlocked([&] { return work(session); }); });
  }

  template <class Work>
  std::shared_ptr<GuardedChanges> commit(Work work) {
    auto changes = std::make_shared<GuardedChanges>(use_unlocked(work), busy_);
    last_changes_ = changes;
    return changes;
  }

  void cancel() {
    if (session_) session_->cancel();
  }

  void close() {
    const Turn turn(*busy_);
    // Dropping the session drops Python's objects, whose finalizers must find it closed already.
    std::exchange(session_, std::nullopt).reset();
  }

 private:
  std::optional<Session> session_;
  std::shared_ptr<bool> busy_ = std::make_shared<bool>(false);
  std::weak_ptr<GuardedChanges> last_changes_;
};

}  // namespace jertl::python
