#include "engine/derive/stratum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "engine/derive/flat_template.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

Body::Written written_for(const lang::Conditions& conditions, const lang::Rule& rule, const std::vector<Head>& heads,
                          bool in_cycle) {
  Body::Written written{.conditions = conditions, .slots = rule.variables.size(), .as_set = !in_cycle};
  for (const Head& head : heads) written.results.push_back(head.written);
  return written;
}

/// Notes each plain variable of a template with the path at which it lands.
void find_variables(const lang::Expression& part, const Path& path, Pool& pool,
                    std::vector<std::pair<Slot, Path>>& found) {
  const auto is_spread = [](const lang::Expression& item) { return std::holds_alternative<lang::Spread>(item.node); };
  if (const auto* variable = std::get_if<lang::Variable>(&part.node)) {
    found.emplace_back(variable->slot, path);
  } else if (const auto* embedded = std::get_if<lang::Embedded>(&part.node)) {
    find_variables(*embedded->inner, path, pool, found);
  } else if (const auto* array = std::get_if<lang::ArrayExpression>(&part.node)) {
    for (std::int64_t at = 0; at < std::ssize(array->elements) && !is_spread(array->elements[at]); ++at) {
      find_variables(array->elements[at], path.then({Path::Step::Move::element, Value::small(at)}), pool, found);
    }
  } else if (const auto* object = std::get_if<lang::ObjectExpression>(&part.node)) {
    // A later spread, or the same key again, may replace a value.
    for (auto at = std::ssize(object->keys) - 1; at >= 0 && !is_spread(object->values[at]); --at) {
      if (std::count(object->keys.begin() + at, object->keys.end(), object->keys[at]) > 1) continue;
      const Pool::Pinning pinning(pool);
      find_variables(object->values[at], path.then({Path::Step::Move::field, pool.string(object->keys[at])}), pool,
                     found);
    }
  }
}

void find_parts(Head& head, const Bound& bound, const Site& site) {
  const auto is_spread = [](const lang::Expression& item) { return std::holds_alternative<lang::Spread>(item.node); };
  if (const auto* array = std::get_if<lang::ArrayExpression>(&head.written->node)) {
    if (std::ranges::any_of(array->elements, is_spread)) return;
    for (const lang::Expression& part : array->elements)
      head.parts.emplace_back(head.parts.size(), Evaluator(part, bound, site));
  }
  const auto* object = std::get_if<lang::ObjectExpression>(&head.written->node);
  if (object == nullptr || std::ranges::any_of(object->values, is_spread)) return;
  Pool& pool = site.runtime.pool();
  std::vector<Value> keys;
  for (const std::string& key : object->keys) keys.push_back(constant_of(pool, key));
  if (std::unordered_set<Value, store::ValueHash>(keys.begin(), keys.end()).size() < keys.size()) return;
  const store::Shape shape = [&] {
    const Pool::Pinning pinning(pool);
    return pool.shape(keys);
  }();
  head.tag = Value::Tag::object;
  head.parts.emplace_back(0, Evaluator(Value::from_word(static_cast<std::uint32_t>(shape))));
  for (std::size_t at = 0; at < keys.size(); ++at) {
    head.parts.emplace_back(1 + pool.position(shape, keys[at]), Evaluator(object->values[at], bound, site));
  }
}

}  // namespace

Production::Production(Context& context, Schema& schema, const lang::Conditions& conditions, const lang::Rule& of_rule,
                       std::vector<Head> its_heads, Inbox& inbox, std::size_t number, bool in_cycle)
    : rule(&of_rule),
      heads(std::move(its_heads)),
      tracker(context, schema, written_for(conditions, of_rule, heads, in_cycle), rule, inbox, number) {}

void Production::compile_heads(Context& context) {
  Body& body = tracker.body();
  const Bound bound = bound_from(body.bound_at_end, body.frame.size());
  const Site site = site_of(context, body);
  for (Head& head : heads) {
    head.value.emplace(*head.written, bound, site);
    if (head.relation->maintenance == Maintenance::rederived || head.relation->tuples != nullptr) {
      find_variables(*head.written, {}, context.pool, head.variables);
    }
    if (head.relation->tuples == nullptr) continue;
    const auto columns = flat_template(*head.written)->columns;
    for (const lang::Expression* column : columns) head.columns.emplace_back(*column, bound, site);
  }
}

void Production::split_heads(Context& context) {
  if (std::exchange(has_split_heads_, true)) return;
  Body& body = tracker.body();
  const Bound bound = bound_from(body.bound_at_end, body.frame.size());
  for (Head& head : heads) {
    if (head.relation->declaration == nullptr) find_parts(head, bound, site_of(context, body));
  }
}

Value Head::conclude(Context& context, Frame frame, bool quietly) const {
  const Value fact = (*value)(frame);
  if (quietly) return fact;
  if (fact.is_none()) context.runtime.raise();
  const Kind& kind = relation->kind;
  std::optional<std::string> problem;
  if (relation->declaration != nullptr) problem = relation->refusal(context.runtime, fact);
  if (!problem && !relation->keep_field.is_none() && context.pool.field(fact, relation->keep_field).is_none()) {
    problem = fmt::format("kind `{}` is kept by the field {}, which {} lacks", kind.name,
                          store::brief_json(context.pool, relation->keep_field), store::brief_json(context.pool, fact));
  }
  if (!relation->declares_key() && kind.rows.keyed() && kind.rows.size() > 0) {
    problem = fmt::format(
        "the facts of kind `{}` have keys, and a conclusion has none unless the kind declares its key", kind.name);
  }
  if (problem) throw RunFault(*problem, span, context.describe());
  return fact;
}

std::size_t Stratum::input_size() const {
  std::size_t facts = 0;
  for (const Relation* input : inputs) facts += input->size();
  return facts;
}

bool Stratum::holds(const Relation* relation) const { return std::ranges::count(relations, relation) > 0; }

void Stratum::send_around(const Change& change, Pool& pool) {
  for (std::size_t at = 0; at < relations.size(); ++at) {
    if (change.fact.kind == &relations[at]->kind || change.fact.kind == relations[at]->tuples) {
      return own_readers[at].send(change, pool);
    }
  }
}

void Stratum::count_round(StepCount& steps) const {
  if (!steps.take()) throw endless(steps);
}

RunFault Stratum::endless(const StepCount& steps) const {
  std::vector<const lang::Rule*> looping;
  for (const Production& production : productions) {
    if (production.recursive || !recursive) looping.push_back(production.rule);
  }
  return steps.fault(std::move(looping),
                     {"each round concludes something new; a guard such as `<<n < 100>>` would end it"});
}

std::size_t Stratum::size() const {
  std::size_t facts = 0;
  for (const Relation* relation : relations) facts += relation->size();
  return facts;
}

}  // namespace jertl::engine
