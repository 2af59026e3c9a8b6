// Sends a changed fact only to the goals whose constants it carries, so that 10,000 rules cost it no more than 10.
#pragma once

#include <boost/container/small_vector.hpp>

#include "engine/join/delta/tracker.hpp"

namespace jertl::engine {

class Dispatcher {
 public:
  void add(Trigger& trigger, Pool& pool);
  bool empty() const { return groups_.empty(); }
  void send(const Change& change, Pool& pool);

 private:
  /// The goals that have constants at the same paths.
  struct Group {
    std::vector<Path> paths;
    store::TupleSet constants;
    std::vector<boost::container::small_vector<Trigger*, 1>> triggers;  // for each tuple of constants
  };

  std::vector<Group> groups_;
  std::vector<Value> found_;
};

/// Calls `visit` for each fact that has come to a table or gone from it in this step.
void for_each_change(Kind& kind, store::FunctionRef<void(const Change&)> visit);
/// Likewise for each keyed fact that has become given or stopped being so.
void for_each_change_of_giving(Kind& kind, store::FunctionRef<void(const Change&)> visit);

}  // namespace jertl::engine
