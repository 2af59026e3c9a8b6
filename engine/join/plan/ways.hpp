// Splits a rule at each `or` that reads facts, so that a change to any of its facts can start a join.
#pragma once

#include "lang/syntax/module.hpp"
#include "store/base/function_ref.hpp"

namespace jertl::engine {

using Unwrap = store::FunctionRef<bool(const lang::Condition&)>;

/// Visits the ways through the rule's conditions, such that none has an `or` that reads facts at its top. An `exists`
/// for which `unwrap` is true gives way to its own conditions. Throws RunFault if there would be thousands.
void for_each_way(const lang::Rule& rule, Unwrap unwrap, store::FunctionRef<void(const lang::Conditions&)> visit);

}  // namespace jertl::engine
