// A match of an action rule, whole or in the making, kept between steps.
#pragma once

#include <boost/container/small_vector.hpp>

#include "engine/agenda/action_rule.hpp"

namespace jertl::engine {

class TiedFacts;

struct Lead {
  struct Premise {
    Kind* kind;  // null until it is matched
    RowId row;
  };

  /// Takes what the way's body holds.
  explicit Lead(Way& of_way);

  bool is_whole() const { return plan == nullptr; }
  /// Not for one that is whole.
  FactStep& next_step() const { return std::get<FactStep>((*plan)[step].node); }
  /// Whether every fact that it has matched is still there.
  bool stands() const;
  /// Puts it back in the way's body, inside a Running of that.
  void restore() const;
  /// Sets `recency` to the most that a match made from it can have, if its other facts are no newer than `newest` and
  /// that of the goal `next` has `next_recency`.
  void bound_recency(std::uint64_t newest = 0, const Goal* next = nullptr, std::uint64_t next_recency = 0);

  Way* way;
  boost::container::small_vector<Value, 14> frame;
  boost::container::small_vector<Premise, 5> premises;
  boost::container::small_vector<std::uint64_t, 5> recency;  // from the newest to the oldest
  Value rank;                                                // its value of `by`, or the least that it may come to have

  // Until it is whole: the step that takes the next fact, and where that step stands among its facts.
  Plan* plan = nullptr;
  std::uint32_t step = 0;
  std::uint32_t cursor = 0;
  std::uint32_t cursor_end = 0;
  std::uint32_t taken = 0;
  /// Set where the cursor is a place among these. `frame` then holds the least that a match can have for so many of
  /// the rule's bindings.
  TiedFacts* tied = nullptr;
  std::uint32_t known = 0;
  std::uint64_t limit = 0;  // a match with a newer fact is found from that fact
  std::uint64_t floor = 0;  // unless it is 0, a match needs a fact that is newer than this, and has none yet
};

using LeadPtr = std::unique_ptr<Lead>;

/// The agenda's order: by priority, recency, rule and bindings. A match in the making goes ahead of all that it may.
bool goes_ahead(const Pool& pool, const Lead& one, const Lead& other);

/// Leads, the best on top: by their ranks if they have them, then in the agenda's order.
///
/// To break a tie it must look into the leads, which in a large heap is a wait for memory at every level. So they
/// wait in a rough order, and only the foremost move to a second heap, in the full one.
class LeadHeap {
 public:
  explicit LeadHeap(const Pool& pool) : pool_(&pool) {}

  /// Null if there is none.
  Lead* top();
  void push(LeadPtr lead);
  /// Only after top() has given it.
  LeadPtr pop();
  void clear();

 private:
  static constexpr std::size_t kFewLeads = 256;

  /// Holds what decides most comparisons.
  struct Item {
    std::int64_t priority;
    std::array<std::uint64_t, 2> newest;
    Value rank;
    LeadPtr lead;
  };
  template <bool kBreaksTies>
  struct Behind {
    bool operator()(const Item& one, const Item& other) const;
    const Pool& pool;
  };

  void drop_fallen();

  const Pool* pool_;
  std::vector<Item> waiting_, foremost_;
  std::size_t next_sweep_ = kFewLeads;
};

}  // namespace jertl::engine
