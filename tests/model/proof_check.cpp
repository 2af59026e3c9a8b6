#include "tests/model/proof_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "lang/syntax/walk.hpp"
#include "tests/model/naive/derivation.hpp"

namespace jertl::trial {
namespace {

using naive::Json;
using naive::Match;
using naive::Matching;
using naive::Memory;
using naive::same;
using Accepts = std::function<bool(const Match&)>;

const naive::Fact* find_fact(const Memory& memory, const Fact& wanted) {
  if (!memory.contains(wanted.kind)) return nullptr;
  for (const auto& [identity, fact] : memory.at(wanted.kind)) {
    if (same(fact.value, wanted.value) && (!wanted.key || same(identity, *wanted.key))) return &fact;
  }
  return nullptr;
}

bool any_match(const Memory& memory, const lang::Conditions& conditions, const Match& start, const Accepts& accepts) {
  Matching matching(memory, start);
  bool found = false;
  matching.solve(conditions, [&] { found = found || accepts(matching.state); });
  return found;
}

std::size_t count_facts_used(const Match& match) {
  std::set<const naive::Fact*> used;
  for (const naive::Premise& premise : match.premises) used.insert(premise.fact);
  return used.size();
}

/// One step under one rule. Only `not` and totals may look beyond the facts that the step cites.
class StepReplay {
 public:
  StepReplay(const Proof& proof, const Proof::Step& step, const lang::Module& module, const lang::Rule& rule,
             const Memory& memory)
      : proof_(proof), step_(step), module_(module), rule_(rule), memory_(memory), cited_(only(step.premises)) {}

  bool follows() const {
    const std::size_t cited = std::set(step_.premises.begin(), step_.premises.end()).size();
    return holds(rule_.conditions, 0, {}, [&](const Match& match) {
      const auto gives_fact = [&](const lang::Conclusion& conclusion) {
        const auto [kind, value] = naive::target_of(conclusion);
        return kind == step_.fact.kind && same(evaluate(value, match), step_.fact.value) && shows_totals(value, match);
      };
      return count_facts_used(match) == cited && std::ranges::any_of(rule_.conclusions, gives_fact);
    });
  }

 private:
  Memory only(const std::vector<std::size_t>& steps) const {
    Memory some;
    for (const std::size_t step : steps) {
      const naive::Fact& fact = *find_fact(memory_, proof_.steps[step].fact);
      some[proof_.steps[step].fact.kind].emplace(fact.identity(), fact);
    }
    return some;
  }

  /// With single spaces, as a proof quotes it.
  std::string text_of(lang::Span span) const {
    std::string text = module_.files.front().text.substr(span.begin, span.end - span.begin);
    text.erase(std::ranges::unique(text, [](char one, char next) { return one == ' ' && next == ' '; }).begin(),
               text.end());
    return text;
  }

  Json evaluate(const lang::Expression& expression, const Match& match) const {
    return Matching(memory_, {match.bindings}).evaluate(expression);
  }

  bool holds(const lang::Conditions& conditions, std::size_t next, const Match& match, const Accepts& accepts) const {
    if (next == conditions.size()) return accepts(match);
    const lang::Condition& condition = conditions[next];
    const Accepts rest = [&](const Match& further) { return holds(conditions, next + 1, further, accepts); };
    if (std::holds_alternative<lang::FactCondition>(condition.node)) return any_match(cited_, {condition}, match, rest);
    if (const auto* disjunction = std::get_if<lang::Disjunction>(&condition.node)) {
      return std::ranges::any_of(disjunction->branches,
                                 [&](const lang::Conditions& branch) { return holds(branch, 0, match, rest); });
    }
    const auto* existence = std::get_if<lang::Existence>(&condition.node);
    if (existence != nullptr && !existence->negated) return holds(existence->inner, 0, match, rest);
    return any_match(memory_, {condition}, match, [&](const Match& further) {
      return (existence != nullptr ? shows_absence(condition, further) : shows_totals(condition, further)) &&
             rest(further);
    });
  }

  bool shows_absence(const lang::Condition& condition, const Match& match) const {
    boost::json::object bindings;
    for (const lang::Slot slot : lang::slots_of(condition)) {
      if (match.bindings.contains(slot)) bindings[rule_.variables[lang::index_of(slot)].name] = match.bindings.at(slot);
    }
    return !lang::reads_facts(condition) || std::ranges::any_of(step_.absences, [&](const Proof::Absence& absence) {
      return absence.condition == text_of(condition.span) && same(absence.bindings, bindings);
    });
  }

  /// Each `sum(collect(...))` and the like, but none that lies within another.
  template <class Node>
  bool shows_totals(const Node& node, const Match& match) const {
    bool shows_all = true;
    std::uint32_t seen_until = 0;
    lang::walk(node, {.expression = [&](const lang::Expression& whole) {
                 const auto* call = std::get_if<lang::Call>(&whole.node);
                 const lang::Expression& inner = call != nullptr ? call->arguments.front() : whole;
                 if (whole.span.begin < seen_until || !std::holds_alternative<lang::Collect>(inner.node)) return;
                 seen_until = whole.span.end;
                 shows_all = shows_all && std::ranges::any_of(step_.totals, [&](std::size_t number) {
                               const Proof::Total& total = proof_.totals[number];
                               return total.expression == text_of(whole.span) &&
                                      same(total.value, evaluate(whole, match)) && has_parts(total, inner, match);
                             });
               }});
    return shows_all;
  }

  bool has_parts(const Proof::Total& total, const lang::Expression& gathering, const Match& match) const {
    const auto& collect = std::get<lang::Collect>(gathering.node);
    boost::json::array values;
    for (const Proof::Total::Part& part : total.parts) {
      std::set<const naive::Fact*> cited;
      for (const std::size_t step : part.facts) cited.insert(find_fact(memory_, proof_.steps[step].fact));
      const bool follows = any_match(memory_, *collect.conditions, {match.bindings}, [&](const Match& inside) {
        const auto is_cited = [&](const naive::Premise& premise) { return cited.contains(premise.fact); };
        return std::ranges::all_of(inside.premises, is_cited) && same(evaluate(*collect.element, inside), part.value);
      });
      if (!follows) return false;
      values.push_back(part.value);
    }
    return same(values, evaluate(gathering, match));
  }

  const Proof& proof_;
  const Proof::Step& step_;
  const lang::Module& module_;
  const lang::Rule& rule_;
  const Memory& memory_;
  Memory cited_;
};

bool follows_by_its_rule(const Proof& proof, const Proof::Step& step, const lang::Module& module,
                         const Memory& memory) {
  return step.location && std::ranges::any_of(module.rules, [&](const lang::Rule& rule) {
           return rule.name == step.rule && !rule.acts &&
                  lang::position_of(module.files.front(), rule.span.begin).line == step.location->line &&
                  StepReplay(proof, step, module, rule, memory).follows();
         });
}

/// Says of each step whether it can be reached from the given facts, which a step in a cycle cannot.
std::vector<bool> grounded_steps(const Proof& proof) {
  std::vector<bool> grounded(proof.steps.size());
  const auto all_grounded = [&](const std::vector<std::size_t>& steps) {
    return std::ranges::all_of(steps, [&](std::size_t step) -> bool { return grounded[step]; });
  };
  const auto is_grounded = [&](std::size_t total) {
    return std::ranges::all_of(proof.totals[total].parts, all_grounded, &Proof::Total::Part::facts);
  };
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (std::size_t at = grounded.size(); at-- > 0;) {
      const Proof::Step& step = proof.steps[at];
      if (grounded[at] || !all_grounded(step.premises) || !std::ranges::all_of(step.totals, is_grounded)) continue;
      grounded[at] = has_grown = true;
    }
  }
  return grounded;
}

}  // namespace

std::string flaw_in(const Proof& proof, const lang::Module& module, const Memory& memory) {
  const auto flaw = [](const Proof::Step& step, std::string_view words) {
    return fmt::format("the step for {} {}, by rule `{}`, {}\n", step.fact.kind, naive::canonical(step.fact.value),
                       step.rule, words);
  };
  for (const Proof::Step& step : proof.steps) {
    const naive::Fact* const fact = find_fact(memory, step.fact);
    if (fact == nullptr) return flaw(step, "is about no fact");
    if (fact->given != step.given) return flaw(step, "mistakes given and derived");
  }
  const std::vector<bool> grounded = grounded_steps(proof);
  for (std::size_t at = 0; at < proof.steps.size(); ++at) {
    const Proof::Step& step = proof.steps[at];
    if (!grounded[at]) return flaw(step, "rests on a cycle");
    if (!step.given && !follows_by_its_rule(proof, step, module, memory)) return flaw(step, "does not follow");
  }
  return "";
}

}  // namespace jertl::trial
