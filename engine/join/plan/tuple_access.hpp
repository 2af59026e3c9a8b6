// How a fact goal reads the facts that are held as tuples.
#pragma once

#include "engine/join/plan/goal.hpp"

namespace jertl::engine {

/// What a pattern asks of the facts of one form.
struct TupleFit {
  enum class Sort : std::uint8_t {
    never,      // no such fact matches
    by_column,  // each column has a pattern of its own
    as_value,   // the fact has to be made, and matched
  };

  /// Whether the columns' patterns are only variables and literals.
  bool is_flat() const;

  Sort sort = Sort::never;
  std::vector<const lang::Pattern*> columns;  // null for one that is ignored
};

TupleFit fit_to_tuples(const lang::Pattern& pattern, const TupleForm& form);

struct TupleAccess {
  /// Null if no tuple can match. `bound` is what is bound before the goal.
  static std::unique_ptr<TupleAccess> make(const Goal& goal, const Bound& bound, Pool& pool);

  /// Fills in the columns that are known, and gives them. Nothing if no tuple can match.
  std::optional<store::Columns> find_wanted(TupleFacts& facts, Frame frame, Value* wanted) const;
  /// Where it `is_flat`: matches a tuple that has what is wanted.
  bool bind(const Value* tuple, Frame frame) const;

  struct Column {
    unsigned column;
    Slot slot;
    Value constant;  // stands in place of the slot, unless it is none()
  };

  bool is_flat = false;
  std::optional<Slot> whole;  // holds the very fact
  std::vector<Column> known;
  std::vector<Column> binds;
  std::vector<Column> repeats;  // of a slot in `binds`
};

}  // namespace jertl::engine
