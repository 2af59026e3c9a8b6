// The matcher VM: a compiled pattern, and one run of it over a value.
#pragma once

#include "engine/expression/evaluator.hpp"

namespace jertl::engine {

/// Movable. Its constants are pinned in the runtime's pool.
class Program {
 public:
  /// Compiles `pattern` for the slots in `bound`, and marks there the slots that it binds.
  /// With `places`, each match also sets that slot to the array of the indexes at which its splats ended, leaving out
  /// those that stand last in their array. That tells apart two matches of equal elements.
  Program(const lang::Pattern& pattern, Bound& bound, const Site& site, std::optional<Slot> places = {});
};

/// Finds the matches one by one, in order, writing their bindings into the frame. It allocates nothing for itself.
/// Searches nest like the calls that own them: the latest is destroyed first.
class Search {
 public:
  Search(const Program& program, Value subject, Frame frame);

  /// Moves to the next match. An error in a guard is tolerated and fails that match.
  bool next();
};

}  // namespace jertl::engine
