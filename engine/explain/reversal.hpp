// Runs one way through a deriving rule backwards: from a fact to the matches that conclude it.
#pragma once

#include <unordered_map>

#include "engine/explain/makers.hpp"

namespace jertl::engine::explain {

class Reversal;

/// A match that concludes some fact.
struct Support {
  const Reversal* way = nullptr;
  Bindings bindings;
  std::vector<FactRef> facts;
};

class Reversal {
 public:
  Reversal(RuleProgram& program, const Maker& of_maker, lang::Conditions way_through)
      : maker(of_maker), conditions(std::move(way_through)), program_(program) {}

  /// Visits the matches that conclude `value`, until `visit` gives false. `visit` must not use this reversal.
  void for_each(Value value, store::FunctionRef<bool(Support)> visit);

  const Maker maker;
  const lang::Conditions conditions;

 private:
  void search_backwards(Value value, store::FunctionRef<bool(Support)> visit);
  void try_to_index();

  RuleProgram& program_;
  std::optional<Inquiry> backwards_;

  /// A template that computes, such as `<<n + 1>>`, leaves a scan for each fact. Once those scans have cost more than
  /// one pass forwards might, that pass is tried, and its matches are filed under what they conclude.
  std::optional<std::unordered_multimap<Value, Support, store::ValueHash>> index_;
  std::uint64_t wasted_work_ = 0;
  std::uint64_t patience_ = 0;
};

}  // namespace jertl::engine::explain
