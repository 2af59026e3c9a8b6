// Looser copies of a pattern, which bind nothing.
#pragma once

#include "engine/explain/inquiry.hpp"

namespace jertl::engine::explain {

/// Gives what is to stand for a literal, a bound variable, or a guard or choice that mentions no variable.
using LeafMap = store::FunctionRef<lang::Pattern(const lang::Pattern& leaf)>;

/// The arrays and objects of `pattern` around its mapped leaves. All else becomes `_`, and a key with `_` is left out.
lang::Pattern outline(const lang::Pattern& pattern, const Bindings& bindings, LeafMap map);

/// An outline that needs no bindings: it has the values of bound variables spelled out, as far as they are small.
lang::Pattern closed_outline(const lang::Pattern& pattern, const Bindings& bindings, const Pool& pool);

inline bool is_wildcard(const lang::Pattern& pattern) { return std::holds_alternative<lang::Wildcard>(pattern.node); }

}  // namespace jertl::engine::explain
