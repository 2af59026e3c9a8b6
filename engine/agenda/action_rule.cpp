#include "engine/agenda/action_rule.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "engine/join/plan/ways.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

Body::Written written_for_action(const lang::Conditions& conditions, const ActionRule& rule) {
  Body::Written written{conditions, rule.written.variables.size()};
  if (rule.written.by) written.results.push_back(rule.written.by.get());
  for (const lang::Conclusion& conclusion : rule.written.conclusions) written.actions.push_back(&conclusion);
  written.wants_places = rule.firing != ActionRule::Firing::by_activation;
  return written;
}

/// How a variable that names a fact is used. The pattern that binds it is one mention, and so is each `x.name`.
struct Uses {
  std::size_t mentions = 0;
  std::size_t members = 0;
  std::set<std::string> fields;
};

std::map<Slot, Uses> uses_of_fact_names(const lang::Conditions& conditions, const lang::Rule& rule) {
  std::map<Slot, Uses> uses;
  for (const lang::Condition& condition : conditions) {
    const auto* fact = std::get_if<lang::FactCondition>(&condition.node);
    if (const auto slot = fact != nullptr ? lang::fact_variable(*fact) : std::nullopt) uses[*slot];
  }
  if (uses.empty()) return uses;
  const auto mention = [&](std::optional<Slot> slot) {
    if (slot && uses.contains(*slot)) ++uses[*slot].mentions;
  };
  const auto in_pattern = [&](const lang::Pattern& pattern) {
    std::visit(Overloaded{[&](const lang::Variable& node) { mention(node.slot); },
                          [&](const lang::NamedPattern& node) { mention(node.slot); },
                          [&](const lang::Splat& node) { mention(node.slot); },
                          [&](const lang::ObjectPattern& node) { mention(node.rest); }, [](const auto&) {}},
               pattern.node);
  };
  const auto in_expression = [&](const lang::Expression& expression) {
    if (const auto* variable = std::get_if<lang::Variable>(&expression.node)) mention(variable->slot);
    const auto* member = std::get_if<lang::Member>(&expression.node);
    const auto* object = member != nullptr ? std::get_if<lang::Variable>(&member->object->node) : nullptr;
    if (object == nullptr || !uses.contains(object->slot)) return;
    ++uses[object->slot].members;
    uses[object->slot].fields.insert(member->name);
  };
  const lang::Visitor visitor{.pattern = in_pattern, .expression = in_expression};
  lang::walk(conditions, visitor);
  if (rule.by) lang::walk(*rule.by, visitor);
  for (const lang::Conclusion& conclusion : rule.conclusions) lang::walk(conclusion, visitor);
  return uses;
}

std::vector<Reading> readings_of(const lang::Conditions& conditions, const ActionRule& rule, Pool& pool) {
  const std::map<Slot, Uses> uses = uses_of_fact_names(conditions, rule.written);
  std::vector<Reading> readings;
  for (const Slot slot : std::set(rule.bindings.begin(), rule.bindings.end())) {
    Reading& reading = readings.emplace_back(Reading{slot});
    const auto found = uses.find(slot);
    if (found == uses.end() || found->second.mentions > found->second.members + 1) continue;
    reading.whole = false;
    for (const std::string& field : found->second.fields) reading.fields.push_back(constant_of(pool, field));
  }
  return readings;
}

std::vector<Slot> bindings_by_name(const lang::Variables& variables) {
  std::vector<Slot> slots;
  for (std::uint32_t slot = 0; slot < variables.size(); ++slot) {
    if (variables[slot].outer) slots.push_back(Slot{slot});
  }
  std::ranges::sort(slots, {}, [&](Slot slot) -> const std::string& { return variables[lang::index_of(slot)].name; });
  return slots;
}

ActionRule::Firing firing_of(const lang::Rule& rule, const Schema& schema) {
  if (rule.has_parameters && schema.is_command(std::get<lang::FactCondition>(rule.conditions.front().node).kind)) {
    return ActionRule::Firing::by_command;
  }
  return rule.once ? ActionRule::Firing::once : ActionRule::Firing::by_activation;
}

}  // namespace

Way::Way(Context& context, Schema& schema, const lang::Conditions& conditions, ActionRule& of_rule, Inbox& inbox,
         std::size_t number)
    : rule(of_rule),
      tracker(context, schema, written_for_action(conditions, of_rule), &of_rule.written, inbox, number),
      gates(Gate::all_of(tracker.body())),
      readings(readings_of(conditions, of_rule, context.pool)),
      actions(context, schema, tracker.body(), of_rule.written.conclusions, of_rule.written.variables,
              constant_of(context.pool, of_rule.written.name)) {}

Plan& Way::plan_for_facts(Context& context) {
  return *for_facts_.get(body(), [&] { return make_plan(context, body(), {.pinned = body().premises}); });
}

Plan& Way::plan_for_match(Context& context) {
  return *for_match_.get(
      body(), [&] { return make_plan(context, body(), {.bound = body().bound_at_end, .pinned = body().premises}); });
}

void Way::for_each_match_of(Context& context, Goal& premise, const FactRef& fact, Sink visit) {
  auto plan = for_premise_.find(&premise);
  if (plan == for_premise_.end())
    plan = for_premise_.emplace(&premise, make_plan(context, body(), {&premise}, {.pinned = {&premise}})).first;
  premise.current = fact;
  Executor(context, body()).run(plan->second, visit);
  premise.current.kind = nullptr;
}

Value Way::rank(Context& context) {
  if (!by_)
    by_.emplace(*rule.written.by, bound_from(body().bound_at_end, body().frame.size()), site_of(context, body()));
  return (*by_)(body().frame.data());
}

ActionRules::ActionRules(const lang::Module& module, Context& context, Schema& schema) {
  for (const lang::Rule& written : module.rules) {
    if (!written.acts) continue;
    ActionRule& rule = rules.emplace_back(ActionRule{written, rules.size(), firing_of(written, schema),
                                                     constant_of(context.pool, written.ruleset + "." + written.name),
                                                     bindings_by_name(written.variables)});
    for_each_way(
        written, [](const lang::Condition&) { return false; },
        [&](const lang::Conditions& conditions) {
          rule.ways.push_back(&ways.emplace_back(context, schema, conditions, rule, inbox, ways.size()));
        });
  }
}

}  // namespace jertl::engine
