// A premise that has constants and shares no variable with another. While no fact has those, its rule has no match.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

struct Gate {
  /// None unless the body has several premises.
  static std::vector<Gate> all_of(const Body& body);

  /// False only if the premise has no match.
  bool is_open(Pool& pool, Moment moment);

  Goal* goal;
  std::vector<Path> paths;
  std::vector<Value> constants;  // one for each path
  FactTable::Index* index = nullptr;
};

}  // namespace jertl::engine
