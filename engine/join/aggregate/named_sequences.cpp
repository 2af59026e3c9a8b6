#include "engine/join/aggregate/named_sequences.hpp"

#include "engine/join/aggregate/order_statistics.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

/// The operand of a total or an order statistic, or null.
const lang::Expression* sequence_under(const lang::Expression& part) {
  constexpr std::array<std::string_view, 11> kFunctions{"count", "sum",   "min",    "max",     "avg",    "median",
                                                        "len",   "slice", "unique", "reverse", "sort_by"};
  if (const auto* binary = std::get_if<lang::Binary>(&part.node)) {
    return binary->op == lang::BinaryOperator::index ? binary->left.get() : nullptr;
  }
  const auto* call = std::get_if<lang::Call>(&part.node);
  if (call == nullptr || call->function.callee != lang::Callee::builtin) return nullptr;
  if (std::ranges::count(kFunctions, call->function.name) == 0) return nullptr;
  return call->function.name == "sort_by" ? &call->arguments.back() : &call->arguments.front();
}

bool is_only_totalled(const Goal& assignment, const Body& body) {
  const Slot slot = assignment.target;
  std::size_t mentions = 0;
  std::size_t totals = 0;
  const lang::Visitor visitor{.expression =
                                  [&](const lang::Expression& part) {
                                    const lang::Expression* operand = sequence_under(part);
                                    const auto* name =
                                        operand != nullptr ? std::get_if<lang::Variable>(&operand->node) : nullptr;
                                    totals += name != nullptr && name->slot == slot ? 1 : 0;
                                  },
                              .slot = [&](Slot other, Span) { mentions += other == slot ? 1 : 0; }};
  for (const Goal& goal : body.scope) {
    if (goal.expression) {
      lang::walk(*goal.expression, visitor);
    } else if (has_slot(goal.needs, slot) || has_slot(goal.binds, slot)) {
      return false;
    }
  }
  for (const lang::Expression* result : body.set_results) lang::walk(*result, visitor);
  const auto needs_it = [&](const auto& entry) { return has_slot(entry.second.needs, slot); };
  return totals == mentions && std::ranges::none_of(body.collections, needs_it);
}

}  // namespace

void find_named_sequences(Body& body) {
  if (body.collections.empty()) return;
  for (const Goal& goal : body.scope) {
    if (goal.form != Goal::Form::assign || goal.focus) continue;
    const Formula value = substitute(goal.expression, nullptr, {});
    if (is_sequence(value, body) && is_only_totalled(goal, body)) body.named_sequences[goal.target] = value;
  }
}

Formula value_to_assign(const Goal& assignment, const Body& body) {
  const auto named = body.named_sequences.find(assignment.target);
  if (named == body.named_sequences.end()) return assignment.expression;
  const lang::Expression& sequence = *named->second;
  const auto* collect = std::get_if<lang::Collect>(&sequence.node);
  if (collect != nullptr && std::holds_alternative<lang::Variable>(collect->element->node)) {
    return formula_of(lang::Literal{nullptr}, sequence.span);
  }
  return formula_of(lang::Call{{lang::Callee::builtin, collect != nullptr ? "count" : "len"}, {sequence}},
                    sequence.span);
}

}  // namespace jertl::engine
