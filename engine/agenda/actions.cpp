#include "engine/agenda/actions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "engine/join/plan/executor.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

bool names_fact(const Goal& premise, Slot slot) {
  if (const auto* named = std::get_if<lang::NamedPattern>(&premise.pattern->node)) return named->slot == slot;
  const auto* variable = std::get_if<lang::Variable>(&premise.pattern->node);
  return variable != nullptr && variable->slot == slot;
}

}  // namespace

Actions::Actions(Context& context, Schema& schema, Body& body, const std::vector<lang::Conclusion>& conclusions,
                 const lang::Variables& variables, Value origin)
    : context_(context), schema_(schema), body_(body), variables_(variables), origin_(origin) {
  acts_.reserve(conclusions.size());
  for (const lang::Conclusion& conclusion : conclusions) {
    if (const auto* call = std::get_if<lang::CallConclusion>(&conclusion.node)) {
      acts_.push_back({.span = conclusion.span,
                       .given = call->arguments.get(),
                       .relation = &schema.relation(call->kind),
                       .commands = schema.is_command(call->kind)});
    } else {
      add(std::get<lang::Action>(conclusion.node), conclusion.span);
    }
  }
}

void Actions::add(const lang::Action& action, Span span) {
  Act& act = acts_.emplace_back(Act{.span = span, .action = &action});
  if (!action.kind.empty()) act.relation = &schema_.relation(action.kind);
  if (action.key || action.variable) return;
  act.given = action.added.get();
  if (!action.removed) return;
  const lang::Conditions conditions{{lang::FactCondition{action.kind, std::nullopt, *action.removed}, span}};
  Bound supplied = bound_from(body_.bound_at_end, body_.frame.size());
  supplied.resize(variables_.size());
  act.search = std::make_unique<Body>(Body::Written{conditions, variables_.size(), std::move(supplied)}, schema_,
                                      context_.pool, body_.rule);
}

void Actions::for_each_search(store::FunctionRef<void(const Body&)> visit) const {
  for (const Act& act : acts_) {
    if (act.search) visit(*act.search);
  }
}

void Actions::compile() {
  const Bound bound = bound_from(body_.bound_at_end, body_.frame.size());
  const Site site = site_of(context_, body_);
  for (Act& act : acts_) {
    if (act.given != nullptr) {
      act.operand.emplace(*act.given, bound, site);
    } else if (!act.search) {
      if (act.action->key) act.operand.emplace(*act.action->key, bound, site);
      act.overlay.emplace(*act.action, bound, site);
    }
  }
  compiled_ = true;
}

void Actions::carry_out(Givens& givens, std::vector<Command>& made) {
  if (!compiled_) compile();
  Frame frame = body_.frame.data();
  for (Act& act : acts_) {
    if (act.operand) {
      act.prepared = (*act.operand)(frame);
      if (act.prepared.is_none()) context_.runtime.raise();
    }
    if (act.overlay) act.overlay->prepare(frame);
  }
  matched_.clear();
  for (const Goal* premise : body_.premises) matched_.push_back({premise->current.kind, premise->current.identity()});
  for (Act& act : acts_) {
    try {
      if (act.commands) {
        made.push_back({act.relation, act.prepared});
      } else {
        apply(act, givens);
      }
    } catch (const Refusal& refusal) {
      throw RunFault(refusal.what(), act.span, context_.describe());
    }
  }
}

void Actions::apply(Act& act, Givens& givens) {
  if (act.search) return remove_matching(act, givens);
  if (act.overlay) return change(act, target_of(act), givens);
  const Row fact = checked(*act.relation, act.prepared, Value::none());
  if (givens.give(*act.relation, fact) == Givens::Outcome::changed) act.relation->kind.acted_on = true;
}

Row Actions::checked(Relation& relation, Value value, Value key) const {
  if (relation.declaration != nullptr) {
    if (const auto problem = relation.refusal(context_.runtime, value)) throw Refusal(*problem);
    if (relation.declares_key()) key = relation.key_of(context_.pool, value);
  }
  return {.value = value, .key = key, .origin = origin_};
}

void Actions::remove_matching(Act& act, Givens& givens) {
  Body& search = *act.search;
  Kind& kind = act.relation->kind;
  if (kind.outside != nullptr) {
    throw Refusal(fmt::format("kind `{}` is an attached source, which cannot be changed", kind.name));
  }
  std::vector<RowId> found;
  const std::size_t errors = context_.runtime.tolerated();
  {
    std::copy_n(body_.frame.begin(), variables_.size(), search.frame.begin());
    const Running running(context_, search, Moment::now);
    const Muting muting(context_.runtime, true);
    Plan& plan = *act.search_plan.get(search, [&] {
      Start start{.bound = body_.bound_at_end};
      std::erase_if(start.bound, [&](Slot slot) { return lang::index_of(slot) >= variables_.size(); });
      return make_plan(context_, search, start);
    });
    Executor(context_, search).run(plan, [&] {
      if (const FactRef& fact = search.premises.front()->current; !fact.is_tuple()) found.push_back(fact.row);
      return true;
    });
  }
  if (context_.runtime.tolerated() != errors) context_.runtime.raise();
  for (const RowId row : found) {
    if (!kind.rows[row].is_given()) continue;
    givens.take_back(*act.relation, row);
    kind.acted_on = true;
  }
}

Actions::Target Actions::target_of(const Act& act) {
  if (const std::optional<Slot> slot = act.action->variable) {
    for (std::size_t at = 0; at < matched_.size(); ++at) {
      if (names_fact(*body_.premises[at], *slot)) return matched_[at];
    }
    throw Refusal(fmt::format("`{}` names no fact in this match", variables_[lang::index_of(*slot)].name));
  }
  if (act.relation != nullptr) return {&act.relation->kind, act.prepared};

  const auto key = [&] { return store::brief_json(context_.pool, act.prepared); };
  Kind* holder = nullptr;
  for (Kind& kind : context_.memory.kinds()) {
    const RowId row = !kind.shown.empty() && kind.rows.keyed() ? kind.rows.find(act.prepared) : kNoRow;
    if (row == kNoRow || !kind.rows[row].is_given()) continue;
    if (holder != nullptr) {
      const auto [one, other] = std::minmax(holder->name, kind.name);
      throw Refusal(
          fmt::format("both `{}` and `{}` have a fact with key {}; write the kind after the `@`", one, other, key()));
    }
    holder = &kind;
  }
  if (holder == nullptr) throw Refusal(fmt::format("no kind has a given fact with key {}", key()));
  return {holder, act.prepared};
}

void Actions::change(Act& act, Target target, Givens& givens) {
  Kind& kind = *target.kind;
  Relation& relation = schema_.relation(kind);
  const bool by_key = !act.action->variable;
  const RowId row = by_key && !kind.rows.keyed() ? kNoRow : kind.rows.find(target.identity);
  if (row == kNoRow && by_key && act.action->added) {
    const Value value = act.overlay->apply(first_value(relation, target.identity), body_.frame.data());
    givens.give(relation, checked(relation, value, target.identity));
    kind.acted_on = true;
    return;
  }
  if (row == kNoRow || !kind.rows[row].is_given()) {
    const char* const state = row == kNoRow             ? "is not there"
                              : kind.outside != nullptr ? "is in an attached source"
                                                        : "is only derived";
    throw Refusal(fmt::format("the fact {}{} of kind `{}` {}, so it cannot be changed or removed",
                              by_key || kind.rows.keyed() ? "with key " : "",
                              store::brief_json(context_.pool, target.identity), kind.name, state));
  }

  const Row old = kind.rows[row];
  const Value value = act.overlay->apply(old.value, body_.frame.data());
  if (value == old.value) return;
  kind.acted_on = true;
  if (value.is_none()) return givens.take_back(relation, row);
  const Row fact = checked(relation, value, old.key);
  givens.replace(relation, row, fact);
  for (Target& other : matched_) {
    if (other.kind == &kind && other.identity == target.identity) other.identity = fact.identity();
  }
}

Value Actions::first_value(const Relation& relation, Value key) const {
  Pool& pool = context_.pool;
  const std::span<const Value> fields = relation.key_fields();
  if (fields.empty()) return Value::none();
  if (fields.size() == 1) return pool.object(fields, {&key, 1});
  if (key.is_array() && pool.elements(key).size() == fields.size()) return pool.object(fields, pool.elements(key));
  throw Refusal(fmt::format("a key of kind `{}` is an array of {} values, which {} is not", relation.kind.name,
                            fields.size(), store::brief_json(pool, key)));
}

}  // namespace jertl::engine
