#include "engine/explain/makers.hpp"

#include <algorithm>

#include "lang/analyze/reads.hpp"
#include "lang/syntax/table.hpp"

namespace jertl::engine::explain {
namespace {

/// Its filling is null for a removal.
Maker maker_of(const lang::Rule& rule, const lang::Conclusion& conclusion) {
  Maker maker{&rule, conclusion.span};
  std::visit(Overloaded{[&](const lang::Derivation& node) { maker.filling = node.value.get(); },
                        [&](const lang::CallConclusion& node) { maker.filling = node.arguments.get(); },
                        [&](const lang::Action& node) {
                          maker.filling = node.added.get();
                          if (node.key || node.variable) maker.overlay = &node;
                        }},
             conclusion.node);
  return maker;
}

const lang::Pattern& unnamed(const lang::Pattern& pattern) {
  const auto* named = std::get_if<lang::NamedPattern>(&pattern.node);
  return named != nullptr ? unnamed(*named->inner) : pattern;
}

bool demand_key_fields(const lang::Expression& filling, const lang::Pattern& key, const Bindings& bindings,
                       const Relation& relation, Pool& pool, Demand& demand) {
  const Value value = only_value(key, bindings, pool);
  const std::span<const Value> fields = relation.key_fields();
  if (value.is_none() || fields.empty()) return true;
  if (fields.size() > 1 && (!value.is_array() || pool.elements(value).size() != fields.size())) return false;
  const Bindings parts =
      fields.size() == 1 ? Bindings{value} : Bindings(pool.elements(value).begin(), pool.elements(value).end());
  lang::ObjectPattern object;
  for (std::uint32_t at = 0; at < fields.size(); ++at) {
    object.keys.emplace_back(pool.text(fields[at]));
    object.values.push_back({lang::Variable{Slot{at}}, key.span});
  }
  return demand_match(filling, {std::move(object), key.span}, parts, pool, demand);
}

/// The fields that an overlay does not set must be in the fact already. It must set one, or start the fact.
bool demand_overlay(const Maker& maker, const lang::FactCondition& wanted, const Bindings& bindings,
                    const Relation& relation, Pool& pool, Demand& demand) {
  const lang::Action& action = *maker.overlay;
  if (action.key && wanted.key && !demand_match(*action.key, *wanted.key, bindings, pool, demand)) return false;
  const auto* set = std::get_if<lang::ObjectExpression>(&maker.filling->node);
  const auto* object = std::get_if<lang::ObjectPattern>(&unnamed(wanted.pattern).node);
  if (set == nullptr || object == nullptr) return action.key != nullptr;
  bool sets_any = action.key != nullptr;
  for (std::size_t at = 0; at < object->keys.size(); ++at) {
    const lang::Pattern& value = object->values[at];
    const bool is_key = relation.key_fields().size() == 1 && pool.text(relation.key_fields()[0]) == object->keys[at];
    if (const lang::Expression* part = field_of(*set, object->keys[at])) {
      const bool merges = std::holds_alternative<lang::ObjectExpression>(part->node) ||
                          std::holds_alternative<lang::ArrayExpression>(part->node);
      if (!merges && !demand_match(*part, value, bindings, pool, demand)) return false;
      sets_any = true;
    } else if (action.variable) {
      const lang::Expression field{lang::Member{
          std::make_shared<lang::Expression>(lang::Expression{lang::Variable{*action.variable}}), object->keys[at]}};
      demand_match(field, value, bindings, pool, demand);
    } else if (is_key && !demand_match(*action.key, value, bindings, pool, demand)) {
      return false;
    }
  }
  return sets_any;
}

/// The table whose result `value` is, directly or by way of a variable that the rule assigns; or null.
const lang::Table* table_behind(const lang::Expression& value, const lang::Rule& rule, const lang::Module& module) {
  if (const auto* embedded = std::get_if<lang::Embedded>(&value.node))
    return table_behind(*embedded->inner, rule, module);
  if (const auto* call = std::get_if<lang::Call>(&value.node)) {
    return call->function.callee == lang::Callee::declared ? module.functions[call->function.function].table.get()
                                                           : nullptr;
  }
  const auto* variable = std::get_if<lang::Variable>(&value.node);
  for (const lang::Condition& condition : rule.conditions) {
    const auto* assignment = std::get_if<lang::Assignment>(&condition.node);
    if (variable != nullptr && assignment != nullptr && assignment->target == variable->slot)
      return table_behind(*assignment->value, rule, module);
  }
  return nullptr;
}

/// A spread may replace the keys before it, so they tell nothing. But a table's keys are known, and a last spread of
/// its result that replaces none can stand first.
lang::Expression with_table_first(const Maker& maker, const lang::Module& module) {
  lang::Expression filling = *maker.filling;
  auto* object = std::get_if<lang::ObjectExpression>(&filling.node);
  const auto* spread =
      object != nullptr && !object->values.empty() ? std::get_if<lang::Spread>(&object->values.back().node) : nullptr;
  const lang::Table* table =
      spread != nullptr && spread->inner ? table_behind(*spread->inner, *maker.rule, module) : nullptr;
  if (table == nullptr || std::ranges::find_first_of(object->keys, table->outputs) != object->keys.end())
    return filling;
  if (std::ranges::count(object->keys, "") > 1) return filling;
  std::ranges::rotate(object->keys, object->keys.end() - 1);
  std::ranges::rotate(object->values, object->values.end() - 1);
  return filling;
}

}  // namespace

Makers::Makers(const lang::Module& module) {
  for (const lang::Rule& rule : module.rules) {
    const std::vector<lang::Read> reads = lang::reads_of(rule);
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      const Maker maker = maker_of(rule, conclusion);
      if (maker.filling == nullptr) continue;
      for (const std::string& kind : lang::kinds_written(conclusion, reads)) by_kind_[kind].push_back(maker);
    }
  }
  for (auto& [kind, makers] : by_kind_) {
    std::ranges::stable_sort(makers, std::greater(), [](const Maker& maker) { return maker.rule->priority; });
  }
}

std::span<const Maker> Makers::of(const std::string& kind) const {
  const auto found = by_kind_.find(kind);
  return found != by_kind_.end() ? std::span<const Maker>(found->second) : std::span<const Maker>();
}

std::optional<Demand> demand_of(const Maker& maker, const lang::FactCondition& wanted, const Bindings& bindings,
                                RuleProgram& program) {
  Pool& pool = program.context.pool;
  const Relation& relation = program.schema.relation(wanted.kind);
  Demand demand{Bindings(maker.rule->variables.size())};
  const lang::Expression filling = with_table_first(maker, program.module);
  const bool possible =
      maker.overlay != nullptr
          ? demand_overlay(maker, wanted, bindings, relation, pool, demand)
          : demand_match(filling, wanted.pattern, bindings, pool, demand) &&
                (!wanted.key || demand_key_fields(filling, *wanted.key, bindings, relation, pool, demand));
  return possible ? std::optional(std::move(demand)) : std::nullopt;
}

}  // namespace jertl::engine::explain
