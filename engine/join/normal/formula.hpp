// Expressions as the planner rewrites them.
#pragma once

#include <map>
#include <string>

#include "engine/bridge/names.hpp"
#include "lang/syntax/module.hpp"
#include "store/base/function_ref.hpp"

namespace jertl::engine {

/// An expression that reads slots alone, and no `@`. It shares its parts with the one that it was made from.
using Formula = lang::ExpressionPtr;

template <class Node>
Formula formula_of(Node node, Span span) {
  return std::make_shared<const lang::Expression>(lang::Expression{std::move(node), span});
}
Formula binary_formula(lang::BinaryOperator op, Formula left, Formula right);
/// A part of `whole`, which it keeps alive.
inline Formula part_of(const Formula& whole, const lang::Expression& part) { return {whole, &part}; }

/// The arguments of `formula`, if it calls this built-in function; else none.
std::vector<Formula> arguments_of(const Formula& formula, std::string_view builtin);
/// The operands of a chain of `op`, or `formula` alone.
std::vector<Formula> operands_of(const Formula& formula, lang::BinaryOperator op);

using Definitions = std::map<Slot, Formula>;

/// Puts `focus` for `@`, and definitions for their slots, but not inside a `collect` or an inline function. Null if
/// `focus` is set and one of those has an `@`.
Formula substitute(const Formula& expression, const Formula& focus, const Definitions& definitions);

/// Whether it reads no facts and cannot pass a limit, so that it may be worked out ahead of its turn. It may still
/// meet an error.
bool is_tame(const lang::Expression& expression, const lang::Module& module);
bool is_tame(const lang::Pattern& pattern, const lang::Module& module);
/// The same, but that it may have a `collect`.
bool calls_only_tame(const lang::Expression& expression, const lang::Module& module);

/// Equal texts mean equal formulas.
std::string spell(const lang::Expression& formula, Pool& pool, store::FunctionRef<std::string(Slot)> name_of);

}  // namespace jertl::engine
