// Many equally recent facts of one chain, in the order of the bindings that they give.
//
// Facts that were derived in one step tie on recency, so their bindings decide which fires first. If each firing
// changes a fact that they all share, such as a counter, a search that met them as they lie would list them all again.
#pragma once

#include "engine/agenda/dead_ends.hpp"
#include "engine/agenda/lead.hpp"

namespace jertl::engine {

class TiedFacts {
 public:
  /// Whether `many` facts from the lead's cursor on are equally recent, and their order can tell anything.
  static bool begin_at(const Lead& lead, std::size_t many);

  // Each of the others runs inside a Running of the way's body, into which the lead has been restored.

  /// For the facts that are as recent as the one at the cursor of `lead`.
  TiedFacts(Context& context, History& history, const Lead& lead);

  /// Where the chain goes on after them.
  store::HashIndex::Entry rest() const { return rest_; }
  /// Of a lead that is to go through these facts: the first that may lead to a firing.
  std::uint32_t first();
  /// Moves the cursor of such a lead past the facts that are gone, and gives the lead the bindings of the next.
  /// Nothing at the end.
  std::optional<RowId> settle(Lead& lead) const;

 private:
  struct Fact {
    RowId row;
    std::size_t first_value;  // in `values_`: one for each of `slots_`
  };

  std::span<const Value> values_of(Fact fact) const { return {values_.data() + fact.first_value, slots_.size()}; }
  bool is_less(Fact one, Fact other) const;
  void add(Executor& executor, FactStep& step, const Body& body, RowId row);

  const Pool& pool_;
  Kind& kind_;
  std::uint32_t known_;      // see Lead::known
  std::vector<Slot> slots_;  // those of them that the facts bind
  std::vector<Fact> facts_;
  std::vector<Value> values_;
  store::HashIndex::Entry rest_;
  DeadEnds dead_ends_;
};

}  // namespace jertl::engine
