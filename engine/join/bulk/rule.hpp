// Rules as the bulk join takes them: atoms over relations of ids. It knows nothing of syntax.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <vector>

#include "store/tables/tuples/tuples.hpp"

namespace jertl::engine::bulk {

using store::Columns;
using store::Id;
using store::Tuples;

/// A place in a rule's frame. A constant is a variable that is bound from the start.
using Variable = unsigned;
/// A set of variables, as bits.
using Variables = std::uint64_t;
inline constexpr Variable kMostVariables = 64;
/// Stands in a column that nothing reads.
inline constexpr Variable kIgnored = ~Variable{0};

constexpr Variables variable_bit(Variable variable) { return variable == kIgnored ? 0 : Variables{1} << variable; }
constexpr bool includes(Variables all, Variables some) { return (some & ~all) == 0; }

/// Calls `visit(variable)` for each, ascending.
template <class Visit>
void for_each_variable(Variables variables, Visit&& visit) {
  for (; variables != 0; variables &= variables - 1) visit(static_cast<Variable>(std::countr_zero(variables)));
}

/// No variable stands twice in a premise, and at least one column is not ignored.
struct Atom {
  Tuples* relation = nullptr;
  std::vector<Variable> columns;
  bool negated = false;

  Variables variables() const {
    Variables all = 0;
    for (const Variable variable : columns) all |= variable_bit(variable);
    return all;
  }
  /// Where these variables stand.
  Columns columns_of(Variables some) const {
    Columns found = 0;
    for (unsigned column = 0; column < columns.size(); ++column) {
      if ((some & variable_bit(columns[column])) != 0) found |= store::column_bit(column);
    }
    return found;
  }
};

/// A condition on variables. Those but a call run on any thread.
struct Test {
  /// `same` is the equality of patterns, and the next four are the operators of expressions.
  enum class Form : std::uint8_t { same, equal, unequal, less, less_or_equal, call };

  Form form = Form::call;
  Variable left = 0;
  Variable right = 0;
  Variables needs = 0;
  /// Says whether the match goes on. It may set `binds`, which stands in no positive atom.
  std::function<bool(Id* frame)> call;
  Variable binds = kIgnored;
};

struct Cost {
  std::chrono::nanoseconds time{};
  std::uint64_t tried = 0;  // candidates that its joins looked at
  std::uint64_t kept = 0;   // tuples that were new
};

/// Tests that become ready together run after the atoms that do, and in their order.
struct Rule {
  std::vector<Atom> atoms;
  std::vector<Test> tests;
  Atom head;
  Variables constants = 0;
  std::vector<Id> frame;  // one for each variable, with the constants in place
  /// For its maker to know it by.
  std::optional<std::size_t> origin;

  bool has_calls() const {
    return std::ranges::any_of(tests, [](const Test& test) { return test.form == Test::Form::call; });
  }
};

/// Thrown where a condition meets an error, which only a search fact by fact can report as the language asks.
struct MetError : std::exception {};

}  // namespace jertl::engine::bulk
