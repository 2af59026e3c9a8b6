// A bounded look at the facts of one kind. Nothing else in this folder knows how tables hold them.
#pragma once

#include <cstddef>

#include "engine/memory/memory.hpp"
#include "store/base/function_ref.hpp"

namespace jertl::engine::diagnose {

constexpr std::size_t kMostGivenFacts = 32'768;
constexpr std::size_t kMostDerivedFacts = 4096;

struct SampledFact {
  Value value;
  Value key;             // none() if it has none
  bool is_new = false;   // made by this transaction
  bool is_gone = false;  // and then changed or removed by an action
};

struct Reach {
  /// For each of the new facts and the older ones.
  std::size_t most;
  /// The order of derived facts depends on the plan, so they are visited all or not at all.
  bool is_derived = false;
  bool wants_older = true;
};

/// The facts of `kind` now, in whichever table.
std::size_t count_facts(Memory& memory, const Kind& kind);
/// About how many facts this transaction has made in `table`.
std::size_t count_new_facts(const Kind& table);

/// Visits the new facts and then the older ones, until `visit` gives false. Which facts those are depends on the
/// session's history alone, and not on plans, threads or what a store has cached. Of an attached source it visits
/// none. Gives whether it passed over no fact for want of reach.
bool visit_sample(Memory& memory, Kind& kind, Reach reach, store::FunctionRef<bool(const SampledFact&)> visit);

}  // namespace jertl::engine::diagnose
