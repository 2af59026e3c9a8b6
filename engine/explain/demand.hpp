// Reads a template backwards: what must a rule's variables be, for it to fill to a wanted fact?
#pragma once

#include "engine/explain/inquiry.hpp"

namespace jertl::engine::explain {

/// What is asked of the variables of a rule or a test, before any of its conditions has run.
struct Demand {
  /// The variable is to match a pattern that mentions no variable.
  struct Wish {
    Slot slot;
    lang::Pattern pattern;
  };

  Bindings known;
  std::vector<Wish> wishes;
};

/// Binds the plain variables of `filling` to the parts of `value`. False if it can never fill to that value; whenever
/// it is true, the same variables are bound.
bool demand_value(const lang::Expression& filling, Value value, Pool& pool, Bindings& known);

/// The same for any value that matches `pattern`, whose own variables have the `bindings`.
bool demand_match(const lang::Expression& filling, const lang::Pattern& pattern, const Bindings& bindings, Pool& pool,
                  Demand& demand);

/// The one value that matches `pattern`, or none() if it allows several.
Value only_value(const lang::Pattern& pattern, const Bindings& bindings, Pool& pool);

/// What surely gives `key` its value, or null.
const lang::Expression* field_of(const lang::ObjectExpression& object, std::string_view key);

}  // namespace jertl::engine::explain
