// Visits the parts of checked syntax, and answers the common questions about them.
#pragma once

#include <functional>

#include "lang/syntax/module.hpp"

namespace jertl::lang {

/// Each callback that is set sees every node of its sort, in source order, a node before its parts. A walk enters
/// guards, `collect`, inline functions, `not`, `exists` and `or`, but not the matchers and transforms that are named.
struct Visitor {
  std::function<void(const Pattern&)> pattern;
  std::function<void(const Expression&)> expression;
  std::function<void(const Condition&)> condition;
  /// Each mention of a slot, whether it binds or reads, with the span of the node that holds it.
  std::function<void(Slot, Span)> slot;
};

void walk(const Pattern& pattern, const Visitor& visitor);
void walk(const Expression& expression, const Visitor& visitor);
void walk(const Condition& condition, const Visitor& visitor);
void walk(const Conditions& conditions, const Visitor& visitor);
void walk(const Conclusion& conclusion, const Visitor& visitor);
/// The conditions, then `by`, then the conclusions.
void walk(const Rule& rule, const Visitor& visitor);

/// The slots that `node` mentions, its locals included: distinct and ascending.
template <class Node>
std::vector<Slot> slots_of(const Node& node);

/// Whether a fact condition stands anywhere in `node`.
template <class Node>
bool reads_facts(const Node& node);

/// The variable that names the fact, in `kind ~ x` and `kind ~ x<<p>>`.
std::optional<Slot> fact_variable(const FactCondition& condition);

}  // namespace jertl::lang
