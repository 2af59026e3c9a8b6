// The elements of every group of one `collect`, from one pass over its facts.
//
// Where a rule asks for the total of each group, that reads the facts in the order in which they lie in memory, and
// needs no index.
#pragma once

#include "engine/join/aggregate/group_scan.hpp"

namespace jertl::engine {

class Groups {
 public:
  /// Null where one pass would cost too much.
  static std::unique_ptr<Groups> gather(Context& context, Body& body, const CollectRequest& request);

  std::span<Value> elements(std::span<const Value> group);

 private:
  store::TupleSet groups_;
  std::vector<std::size_t> ends_;
  store::BigVector<Value> elements_;
};

}  // namespace jertl::engine
