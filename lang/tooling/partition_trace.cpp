// The first partitioned fact that a rule reads gives it a home, and every other must be shown to share that.
#include "lang/tooling/partition_trace.hpp"

#include <span>

#include "lang/analyze/reads.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::lang {
namespace {

class PartitionTracer {
  using Value = Sameness::Value;

  struct Home {
    std::string kind;
    Value value;         // the one that picks the partition
    bool always = true;  // false if only some branches of an `or` have one
  };

  /// What is known at one point of the rule.
  struct Knowledge {
    Sameness values;
    std::optional<Home> home;
    bool needs_every_fact = false;  // within `not` or `collect`
  };

 public:
  PartitionTracer(const std::string& field, const Placement& placement,
                  const std::map<std::string, std::vector<std::string>>& keys)
      : field_(key_step(field)), placement_(placement), keys_(keys) {}

  PartitionTrace run(const Rule& rule) && {
    Knowledge known;
    follow(rule.conditions, known);
    if (rule.by) follow_collects(*rule.by, known);
    const std::vector<Read> reads = reads_of(rule.conditions);
    for (const Conclusion& conclusion : rule.conclusions) {
      follow_collects(conclusion, known);
      for (const std::string& kind : kinds_written(conclusion, reads)) conclude(kind, conclusion, known);
    }
    walk(rule, {.expression = [&](const Expression& expression) {
           if (std::holds_alternative<Member>(expression.node)) known.values.value_of(expression);
         }});
    for (const Read& read : reads) {
      if (const auto name = fact_variable(*read.condition))
        note_field(read.condition->kind, known.values.variable(*name), known);
    }
    return std::move(trace_);
  }

 private:
  /// The order of conditions does not change which facts meet, so the plain ones are taken first.
  void follow(const Conditions& conditions, Knowledge& known) {
    std::vector<std::pair<const Condition*, Value>> facts;
    for (const Condition& condition : conditions) {
      if (const std::optional<Value> fact = learn(condition, known.values)) facts.emplace_back(&condition, *fact);
    }
    for (const auto& [condition, fact] : facts)
      meet(std::get<FactCondition>(condition->node).kind, fact, condition->span, known);
    for (const Condition& condition : conditions) {
      const auto* existence = std::get_if<Existence>(&condition.node);
      if (existence != nullptr && !existence->negated) follow_branches({&existence->inner, 1}, known);
      if (const auto* fork = std::get_if<Disjunction>(&condition.node)) follow_branches(fork->branches, known);
    }
    for (const Condition& condition : conditions) {
      if (const auto* existence = std::get_if<Existence>(&condition.node)) {
        if (existence->negated) follow_whole(existence->inner, known);
      } else if (!std::holds_alternative<Disjunction>(condition.node)) {
        follow_collects(condition, known);
      }
    }
  }

  /// Gives the fact, if the condition reads one.
  std::optional<Value> learn(const Condition& condition, Sameness& values) const {
    if (const auto* guard = std::get_if<GuardCondition>(&condition.node)) {
      values.assume(*guard->test);
    } else if (const auto* match = std::get_if<MatchCondition>(&condition.node)) {
      values.match(match->pattern, values.variable(match->target));
    } else if (const auto* assignment = std::get_if<Assignment>(&condition.node)) {
      values.unite(values.variable(assignment->target), values.value_of(*assignment->value));
    } else if (const auto* read = std::get_if<FactCondition>(&condition.node)) {
      const Value fact = values.unknown();
      values.match(read->pattern, fact);
      if (read->key) values.match(*read->key, key_of(read->kind, fact, values));
      return fact;
    }
    return std::nullopt;
  }

  Value key_of(const std::string& kind, Value fact, Sameness& values) const {
    const auto found = keys_.find(kind);
    if (found == keys_.end()) return values.unknown();
    const std::vector<std::string>& fields = found->second;
    if (fields.size() == 1) return values.part(fact, key_step(fields.front()));
    const Value key = values.unknown();
    for (std::size_t i = 0; i < fields.size(); ++i) {
      values.unite(values.part(key, index_step(i)), values.part(fact, key_step(fields[i])));
    }
    return key;
  }

  void note_field(const std::string& kind, Value fact, const Knowledge& known) {
    if (known.values.has_part(fact, field_)) trace_.kinds_with_field.insert(kind);
  }

  void meet(const std::string& kind, Value fact, Span span, Knowledge& known) {
    note_field(kind, fact, known);
    const auto places = placement_.find(kind);
    if (places == placement_.end()) return;
    const Value value = known.values.unknown();
    for (const Step& place : places->second) known.values.unite(value, known.values.part(fact, place));
    if (known.needs_every_fact && !(known.home && known.home->always)) {
      cross({kind, span});
    } else if (known.home && !known.values.same(known.home->value, value)) {
      cross({kind, span, known.home->kind});
    }
    if (!known.home || !known.home->always) known.home = Home{kind, value};
  }

  void cross(Crossing crossing) {
    if (!trace_.crossing) trace_.crossing = std::move(crossing);
  }

  /// Where the rule has no home yet, it takes the variables that hold it in every branch that has one.
  void follow_branches(std::span<const Conditions> branches, Knowledge& known) {
    std::optional<Home> home;
    std::set<Slot> holders;
    bool always = true;
    for (const Conditions& branch : branches) {
      Knowledge within = known;
      follow(branch, within);
      always = always && within.home && within.home->always;
      if (!within.home) continue;
      const std::set<Slot> own = within.values.variables_holding(within.home->value);
      if (!home) holders = own;
      std::erase_if(holders, [&](Slot slot) { return !own.contains(slot); });
      home = within.home;
    }
    if (known.home || !home) return;
    known.home = Home{home->kind, known.values.unknown(), always};
    for (const Slot slot : holders) known.values.unite(known.home->value, known.values.variable(slot));
  }

  /// For conditions whose every match counts.
  Knowledge follow_whole(const Conditions& conditions, Knowledge known) {
    known.needs_every_fact = true;
    follow(conditions, known);
    return known;
  }

  template <class Node>
  void follow_collects(const Node& node, const Knowledge& known) {
    std::uint32_t followed_to = 0;
    walk(node, {.expression = [&](const Expression& expression) {
           const auto* collect = std::get_if<Collect>(&expression.node);
           if (collect == nullptr || expression.span.begin < followed_to) return;
           followed_to = expression.span.end;
           follow_collects(*collect->element, follow_whole(*collect->conditions, known));
         }});
  }

  void conclude(const std::string& kind, const Conclusion& conclusion, Knowledge& known) {
    if (const auto* derivation = std::get_if<Derivation>(&conclusion.node))
      return give(kind, *derivation->value, known);
    if (const auto* call = std::get_if<CallConclusion>(&conclusion.node)) return give(kind, *call->arguments, known);
    const auto& action = std::get<Action>(conclusion.node);
    if (action.added && !action.key && !action.variable) return give(kind, *action.added, known);

    const Value fact = action.variable ? known.values.variable(*action.variable) : known.values.unknown();
    if (action.key) known.values.unite(key_of(kind, fact, known.values), known.values.value_of(*action.key));
    if (action.removed && !action.key && !action.variable) known.values.match(*action.removed, fact);
    const bool has_home = known.home.has_value();
    Knowledge within = known;
    if (!action.variable) meet(kind, fact, conclusion.span, within);
    if (has_home) narrow(trace_.written, kind, places_after(action, fact, known.home->value, within.values));
  }

  static std::set<Step> places_after(const Action& action, Value fact, Value home, Sameness& values) {
    std::set<Step> places = values.places_of(home, fact);
    if (!action.added) return places;
    const Value overlay = values.value_of(*action.added);
    std::erase_if(places, [&](const Step& place) { return values.has_part(overlay, place); });
    places.merge(values.places_of(home, overlay));
    return places;
  }

  void give(const std::string& kind, const Expression& value, Knowledge& known) {
    const Value fact = known.values.value_of(value);
    note_field(kind, fact, known);
    if (known.home) narrow(trace_.written, kind, known.values.places_of(known.home->value, fact));
  }

  Step field_;
  const Placement& placement_;
  const std::map<std::string, std::vector<std::string>>& keys_;
  PartitionTrace trace_;
};

}  // namespace

PartitionTrace trace_partitions(const Rule& rule, const std::string& field, const Placement& placement,
                                const std::map<std::string, std::vector<std::string>>& keys) {
  return PartitionTracer(field, placement, keys).run(rule);
}

bool narrow(Placement& placement, const std::string& kind, const std::set<Step>& places) {
  const auto [known, is_new] = placement.emplace(kind, places);
  return std::erase_if(known->second, [&](const Step& place) { return !places.contains(place); }) > 0 || is_new;
}

}  // namespace jertl::lang
