// No decision is stored, so the parts of a match that call tables are worked out again under a watch.
#include "engine/explain/decisions.hpp"

#include <set>

#include "engine/eval/declared.hpp"
#include "engine/eval/tables/decision_table.hpp"

namespace jertl::engine::explain {

bool Decisions::calls_table(const lang::Condition& condition) {
  const auto [entry, is_new] = calls_table_.try_emplace(condition.span);
  if (is_new) entry->second = !lang::tables_called_by(condition, program_.module).empty();
  return entry->second;
}

// A pattern is put to the match's own fact, where a search might try others first.
void Decisions::match_again(const lang::Condition& condition, const Bindings& bindings,
                            const std::vector<FactRef>& facts) {
  const auto holds = [&](const lang::Condition& asked, const Bindings& known) {
    return inquiries_.try_emplace({condition.span, bound_in(known)}, program_, lang::Conditions{asked}, known)
        .first->second.has_match(known);
  };
  const auto* wanted = std::get_if<lang::FactCondition>(&condition.node);
  if (wanted == nullptr || facts.empty()) {
    holds(condition, bindings);
    return;
  }
  Bindings known = bindings;
  const lang::MatchCondition match{Slot{static_cast<std::uint32_t>(known.size())}, wanted->pattern};
  known.emplace_back();
  for (const FactRef& fact : facts) {
    if (!wanted->kind.empty() && program_.schema.relation(*fact.kind).kind.name != wanted->kind) continue;
    known.back() = fact.value();
    if (holds({match, condition.span}, known)) return;
  }
}

std::vector<TableCall> Decisions::calls_in(std::span<const lang::Condition> conditions, const lang::Expression* result,
                                           const Bindings& bindings, const std::vector<FactRef>& facts) {
  std::vector<TableCall> calls;
  std::set<std::pair<std::size_t, std::uint32_t>> seen;
  const TableWatch watch(program_.runtime, [&](const TableCall& call) {
    if (seen.emplace(call.function, call.argument.word()).second) calls.push_back(call);
  });
  for (const lang::Condition& condition : conditions) {
    if (calls_table(condition)) match_again(condition, bindings, facts);
  }
  if (result == nullptr) return calls;
  const auto [entry, is_new] = calls_table_.try_emplace(result->span);
  if (is_new) entry->second = !lang::tables_called_by(*result, program_.module).empty();
  if (!entry->second) return calls;
  Inquiry& inquiry =
      inquiries_.try_emplace({result->span, bound_in(bindings)}, program_, lang::Conditions{}, bindings, result)
          .first->second;
  inquiry.for_each(bindings, [&] { return inquiry.result().is_none(); });
  return calls;
}

std::vector<Value> Decisions::inputs_of(const TableCall& call) const {
  std::vector<Value> inputs(program_.module.functions[call.function].table->inputs.size());
  program_.runtime.functions().table(call.function).read_inputs(call.argument, inputs);
  return inputs;
}

Proof::Decision Decisions::describe(const TableCall& call) const {
  const lang::Function& function = program_.module.functions[call.function];
  Proof::Decision decision{function.name, {}, quoter_.copy(call.result)};
  const std::vector<Value> inputs = inputs_of(call);
  for (std::size_t at = 0; at < inputs.size(); ++at) {
    decision.inputs.emplace(function.table->inputs[at].name, quoter_.copy(inputs[at]));
  }
  for (const std::uint32_t row : call.rows) {
    decision.rows.push_back({row, quoter_.location(function.table->rows[row].span), function.table->rows[row].text()});
  }
  return decision;
}

}  // namespace jertl::engine::explain
