// Knows which goals read each kind, and sends them the changes of a step.
#pragma once

#include <deque>

#include "engine/join/delta/dispatcher.hpp"

namespace jertl::engine {

class Router {
 public:
  explicit Router(Pool& pool) : pool_(pool) {}

  void add(Trigger& trigger);

  /// How many changes send_changes() would send, at most.
  static std::size_t changes_in(const Relation& relation);
  void send_changes(const Relation& relation);
  /// For the goals `k@`, which read the given facts of every kind.
  void send_changes_of_giving(Kind& kind);

 private:
  struct Readers {
    Dispatcher dispatcher;
    std::vector<const Inbox*> inboxes;
  };

  Pool& pool_;
  std::deque<Readers> by_kind_;
  Dispatcher of_any_kind_;
};

}  // namespace jertl::engine
