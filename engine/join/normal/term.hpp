// What the conditions ask of one fact, in the few forms that an index can serve.
#pragma once

#include "engine/join/normal/formula.hpp"
#include "engine/memory/kind.hpp"

namespace jertl::engine {

/// One operand of the `and` that a goal stands for.
struct Conjunct {
  Formula written;          // null where its `@` cannot be put in a slot
  Formula formula;          // the same, with tame definitions for the variables that `:=` binds
  std::vector<Slot> needs;  // of `formula`
  bool tame = false;
};

/// How one value stands for several: those that are `in` it, or those that it starts or ends with.
enum class Parts : std::uint8_t { whole, members, prefixes, suffixes };

/// A column that is worked out from a fact.
struct View {
  Formula formula;
  std::vector<std::pair<Slot, Path>> inputs;  // at most one path branches
  std::string name;                           // equal for equal views, in any rule
};

/// The bound that comparing a difference with `amount` puts on one of its ends.
struct Shift {
  Formula amount;
  bool negates = false;    // the amount
  bool subtracts = false;  // the column is what is taken away
  /// The seconds in one unit of a difference of times, which counts whole units; 0 for numbers.
  std::int64_t unit = 0;
};

/// Something that one column of a matching fact must be. An index can serve it once `needs` are bound.
struct Term {
  enum class Test : std::uint8_t { same, equal, at_least, at_most, starts_with, any_of };

  /// One side of an `or` or a `|`.
  struct Branch {
    std::vector<Term> terms;
    std::vector<Conjunct> gates;  // all must hold
  };

  bool is_exact() const { return test == Test::same || test == Test::equal; }
  bool is_bound() const { return test == Test::at_least || test == Test::at_most; }
  /// Whether its column is the value at `path`, as that is.
  bool has_plain_column() const { return !view && column_parts == Parts::whole && !of_instant; }
  /// Whether it asks for one value at `path`.
  bool is_plain() const { return is_exact() && has_plain_column() && operand_parts == Parts::whole; }
  bool has_column_of(const Term& other) const {
    return path == other.path && column_parts == other.column_parts && of_instant == other.of_instant &&
           (view && other.view ? view->name == other.view->name : view == other.view);
  }
  /// Whether a fact may have several values in its column.
  bool branches_out() const { return path.branches() || column_parts != Parts::whole; }
  /// Whether one entry of an index can hold its column and that of `other`.
  bool is_filed_with(const Term& other) const {
    if (!branches_out() || !other.branches_out()) return true;
    return element != nullptr && element == other.element && column_parts == Parts::whole &&
           other.column_parts == Parts::whole;
  }

  /// Of a view, the path of its input that branches, or else empty.
  Path path;
  /// Where `path` branches, the pattern of the element that it leads through last, if that is known.
  const lang::Pattern* element = nullptr;
  Test test = Test::same;
  /// What it is compared with: one of these three. Only a plain term has a constant.
  Value constant;
  std::optional<Slot> slot;
  Formula expression;

  std::vector<Slot> needs;
  bool null_if_missing = false;  // it came from `x.name`, so a fact without that key equals null

  Formula column;  // where it came from a comparison
  std::shared_ptr<const View> view;
  Parts column_parts = Parts::whole;
  Parts operand_parts = Parts::whole;
  bool of_instant = false;  // the column is an ISO time, and is ordered by its instant
  bool strict = false;      // `<` or `>`
  bool breaks_tie = false;  // it compares the same field of two facts, as `a < b` does to list each pair once
  std::optional<Shift> shift;
  std::vector<Branch> branches;  // of any_of
};

}  // namespace jertl::engine
