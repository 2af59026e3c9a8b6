// A total over a derived kind in which two matches concluded the same fact, so that an amount counts once.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "engine/session/diagnose/trial.hpp"

namespace jertl::engine::diagnose {
namespace {

/// No census can rule this mistake out, so it is looked for in every program that could make it, and briefly.
constexpr std::uint64_t kAllowanceForTotals = 20'000;

struct Support {
  const lang::Rule* rule;
  Value first_premise;
  std::uint64_t bindings;  // a hash of them
  bool is_new;
};

std::uint64_t hash_of_bindings(const lang::Rule& rule, Frame frame) {
  std::uint64_t hash = 0;
  for (std::size_t slot = 0; slot < rule.variables.size(); ++slot) {
    if (rule.variables[slot].outer) hash = store::mix(hash, frame[slot]);
  }
  return hash;
}

bool has_branches(const lang::Rule& rule) {
  return std::ranges::any_of(rule.conditions, [](const lang::Condition& condition) {
    return std::holds_alternative<lang::Disjunction>(condition.node);
  });
}

/// Whether the rule writes the summed field out, as a fee.
bool writes_the_amount(const lang::Rule& rule, const Position& summed, const Pool& pool) {
  return summed.place->step.move == Step::Move::field && std::ranges::any_of(rule.conclusions, [&](const auto& one) {
           const auto* fact = std::get_if<lang::Derivation>(&one.node);
           const auto* part =
               fact != nullptr ? written_field(*fact->value, pool.text(summed.place->step.operand)) : nullptr;
           return part != nullptr && std::holds_alternative<lang::Literal>(part->node);
         });
}

/// Two reasons to pick out the same thing are one amount.
bool are_two_amounts(const Support& one, const Support& other, Value fact, const Position& summed, const Pool& pool) {
  if (fact == one.first_premise && fact == other.first_premise) return false;
  if (one.first_premise != other.first_premise) return true;
  if (one.rule != other.rule) return writes_the_amount(*one.rule, summed, pool);
  return one.bindings != other.bindings || !has_branches(*one.rule);
}

}  // namespace

void examine(const TotalCheck& check, Evidence& evidence) {
  const Pool& pool = evidence.pool();
  const std::string& kind = check.summed->place->kind->table->name;
  std::unordered_map<Value, Support, store::ValueHash> supports;
  Value merged;
  const auto conclude = [&](Value fact, const Support& support) {
    if (fact.is_none() || !merged.is_none()) return;
    const auto [first, is_first] = supports.try_emplace(fact, support);
    if (is_first || !evidence.counts(support.is_new || first->second.is_new)) return;
    if (!are_two_amounts(first->second, support, fact, *check.summed, pool)) return;
    evidence.visit_values(*check.summed, {fact}, [&](Value amount) {
      if (!amount.is_null()) merged = fact;
    });
  };
  for (const lang::Rule* rule : check.rules) {
    Trial trial(*rule, evidence);
    const std::vector<Evaluator> facts = trial.compile_conclusions(kind);
    const auto on_match = [&] {
      if (trial.has_guessed()) return;
      const Support support{rule, trial.first_premise(), hash_of_bindings(*rule, trial.frame()), trial.involves_new()};
      for (const Evaluator& fact : facts) conclude(fact(trial.frame()), support);
    };
    trial.run(on_match, kAllowanceForTotals / check.rules.size());
  }
  if (merged.is_none()) return;
  evidence.warn(check.span,
                fmt::format("`{}` counts {} {} once, though several matches concluded it", check.function, kind,
                            evidence.spell(merged)),
                fmt::format("a kind holds the same fact once; to keep them apart, put an id in `{}`", kind));
}

}  // namespace jertl::engine::diagnose
