#include "engine/explain/proof_builder.hpp"

#include <algorithm>
#include <unordered_set>

#include "engine/explain/decisions.hpp"
#include "engine/explain/prover.hpp"
#include "engine/explain/quoter.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::explain {
namespace {

/// A `collect` that reads facts, and the call that makes a total of it, or else itself again.
struct Gathering {
  const lang::Expression* collect;
  const lang::Expression* whole;
};

bool lies_within(Span inner, Span outer) {
  return inner.file == outer.file && inner.begin >= outer.begin && inner.end <= outer.end;
}

/// The outermost ones.
template <class Node>
std::vector<Gathering> gatherings_in(const Node& node) {
  std::vector<Gathering> found;
  lang::walk(node, {.expression = [&](const lang::Expression& part) {
               if (!found.empty() && lies_within(part.span, found.back().whole->span)) return;
               const auto* call = std::get_if<lang::Call>(&part.node);
               const lang::Expression& inner =
                   call != nullptr && call->arguments.size() == 1 ? call->arguments.front() : part;
               if (std::holds_alternative<lang::Collect>(inner.node) && lang::reads_facts(inner))
                 found.push_back({&inner, &part});
             }});
  return found;
}

class ProofBuilder {
 public:
  ProofBuilder(RuleProgram& program, const std::vector<lang::SourceFile>& files)
      : program_(program), quoter_(program, files), prover_(program) {
    for (const lang::Rule& rule : program.module.rules) {
      if (!rule.acts) continue;
      const auto [entry, is_new] = acting_rules_.emplace(rule.name, &rule);
      if (!is_new) entry->second = nullptr;
    }
  }

  Proof build(const std::vector<FactRef>& asked) && {
    proof_.asked = steps_of(asked);
    for (std::size_t at = 0; at < facts_.size(); ++at) {
      program_.context.budget.tick(kWorkOfAStep);
      proof_.steps.push_back(step_for(FactRef(facts_[at])));
    }
    return std::move(proof_);
  }

 private:
  static constexpr std::size_t kWorkOfAStep = 32;

  /// Numbers the facts that are new, whose steps are then made in turn.
  std::vector<std::size_t> steps_of(const std::vector<FactRef>& facts) {
    std::vector<std::size_t> steps;
    for (const FactRef& fact : facts) {
      const auto [entry, is_new] = numbers_.try_emplace(FactId(fact), facts_.size());
      if (is_new) facts_.push_back(fact);
      steps.push_back(entry->second);
    }
    return steps;
  }

  Proof::Step step_for(const FactRef& fact) {
    Proof::Step step{.fact = quoter_.fact(fact), .given = prover_.is_given(fact)};
    if (step.given) {
      name_giver(fact.kind->rows[fact.row].origin, step);
      return step;
    }
    const Support& support = prover_.support_of(fact);
    const Maker& maker = support.way->maker;
    step.rule = maker.rule->name;
    step.location = quoter_.location(maker.rule->span);
    step.premises = steps_of(support.facts);
    add_conditions(support.way->conditions, maker.rule->variables, support.bindings, step);
    add_totals(gatherings_in(*maker.filling), maker.rule->variables, support.bindings, step);
    for (const TableCall& call :
         decisions_.calls_in(support.way->conditions, maker.filling, support.bindings, support.facts)) {
      step.decisions.push_back(decisions_.describe(call));
    }
    return step;
  }

  void name_giver(Value origin, Proof::Step& step) const {
    if (origin.is_none()) return;
    step.rule = program_.context.pool.text(origin);
    const auto found = acting_rules_.find(step.rule);
    if (found != acting_rules_.end() && found->second != nullptr) step.location = quoter_.location(found->second->span);
  }

  void add_conditions(const lang::Conditions& conditions, const lang::Variables& variables, const Bindings& bindings,
                      Proof::Step& step) {
    for (const lang::Condition& condition : conditions) {
      const auto* existence = std::get_if<lang::Existence>(&condition.node);
      const auto* disjunction = std::get_if<lang::Disjunction>(&condition.node);
      if (existence == nullptr && disjunction == nullptr) {
        add_totals(gatherings_in(condition), variables, bindings, step);
      } else if (!lang::reads_facts(condition)) {
        continue;
      } else if (disjunction != nullptr) {
        for (const lang::Conditions& branch : disjunction->branches) {
          if (add_witnesses(branch, variables, bindings, step)) break;
        }
      } else if (existence->negated) {
        step.absences.push_back(
            {quoter_.text(condition.span), quoter_.named(lang::slots_of(condition), variables, bindings)});
      } else {
        add_witnesses(existence->inner, variables, bindings, step);
      }
    }
  }

  /// Adds one match of `conditions`, if they have any.
  bool add_witnesses(const lang::Conditions& conditions, const lang::Variables& variables, const Bindings& bindings,
                     Proof::Step& step) {
    Inquiry& inquiry = inquiry_for(conditions, bindings, nullptr);
    Bindings inside;
    const bool holds = !inquiry.for_each(bindings, [&] {
      for (const Goal* premise : inquiry.body().premises)
        step.premises.push_back(steps_of({premise->current.lasting()}).front());
      inside = inquiry.bindings();
      return false;
    });
    if (holds) add_conditions(conditions, variables, inside, step);
    return holds;
  }

  void add_totals(const std::vector<Gathering>& gatherings, const lang::Variables& variables, const Bindings& bindings,
                  Proof::Step& step) {
    for (const Gathering& gathering : gatherings) {
      if (!stands_alone(*gathering.collect, variables, bindings)) continue;
      std::vector<std::uint32_t> words;
      for (const Slot slot : lang::slots_of(*gathering.collect)) words.push_back(bindings[lang::index_of(slot)].word());
      const auto [entry, is_new] = totals_.try_emplace({gathering.whole, std::move(words)}, proof_.totals.size());
      if (is_new && !add_total(gathering, bindings)) {
        totals_.erase(entry);
      } else {
        step.totals.push_back(entry->second);
      }
    }
  }

  /// One inside an inline function, or one that reads the `@` around it, has no single value in a match.
  static bool stands_alone(const lang::Expression& collect, const lang::Variables& variables,
                           const Bindings& bindings) {
    std::vector<Span> patterns;
    bool reads_focus = false;
    lang::walk(collect, {.pattern = [&](const lang::Pattern& part) { patterns.push_back(part.span); },
                         .expression =
                             [&](const lang::Expression& part) {
                               const auto holds_it = [&](Span pattern) { return lies_within(part.span, pattern); };
                               reads_focus = reads_focus || (std::holds_alternative<lang::Focus>(part.node) &&
                                                             std::ranges::none_of(patterns, holds_it));
                             }});
    return !reads_focus && std::ranges::all_of(lang::slots_of(collect), [&](Slot slot) {
      const std::size_t at = lang::index_of(slot);
      return !bindings[at].is_none() || lies_within(variables[at].span, collect.span);
    });
  }

  /// False if it has no value, which can be so in a branch of `if` that was not taken.
  bool add_total(const Gathering& gathering, const Bindings& bindings) {
    Inquiry& whole = inquiry_for(no_conditions_, bindings, gathering.whole);
    Value value;
    whole.for_each(bindings, [&] { return (value = whole.result()).is_none(); });
    if (value.is_none()) return false;

    const auto& collect = std::get<lang::Collect>(gathering.collect->node);
    Inquiry& inquiry = inquiry_for(*collect.conditions, bindings, collect.element.get());
    std::vector<std::pair<Value, std::vector<FactRef>>> parts;
    inquiry.for_each(bindings, [&] {
      if (const Value part = inquiry.result(); !part.is_none()) parts.emplace_back(part, inquiry.facts());
      return true;
    });
    const Pool& pool = program_.context.pool;
    std::ranges::stable_sort(
        parts, [&](const auto& one, const auto& other) { return pool.compare(one.first, other.first) < 0; });
    Proof::Total total{quoter_.text(gathering.whole->span), quoter_.copy(value)};
    for (const auto& [part, facts] : parts) total.parts.push_back({quoter_.copy(part), steps_of(facts)});
    proof_.totals.push_back(std::move(total));
    return true;
  }

  Inquiry& inquiry_for(const lang::Conditions& conditions, const Bindings& bindings, const lang::Expression* result) {
    return inquiries_.try_emplace({&conditions, result, bound_in(bindings)}, program_, conditions, bindings, result)
        .first->second;
  }

  RuleProgram& program_;
  Quoter quoter_;
  Prover prover_;
  Decisions decisions_{program_, quoter_};
  std::map<std::string, const lang::Rule*> acting_rules_;  // null where rules of several rulesets share the name
  const lang::Conditions no_conditions_;
  std::map<std::tuple<const lang::Conditions*, const lang::Expression*, Bound>, Inquiry> inquiries_;

  Proof proof_;
  std::vector<FactRef> facts_;  // by step
  std::unordered_map<FactId, std::size_t, FactId::Hash> numbers_;
  std::map<std::pair<const lang::Expression*, std::vector<std::uint32_t>>, std::size_t> totals_;
};

}  // namespace

Proof prove_matches(RuleProgram& program, const std::vector<lang::SourceFile>& files,
                    const lang::Conditions& conditions, const Bindings& known) {
  std::vector<FactRef> asked;
  std::unordered_set<FactId, FactId::Hash> seen;
  Inquiry inquiry(program, conditions, known);
  inquiry.for_each(known, [&] {
    for (const FactRef& fact : inquiry.facts()) {
      if (seen.emplace(fact).second) asked.push_back(fact);
    }
    return true;
  });
  const Pool& pool = program.context.pool;
  std::ranges::sort(asked, [&](const FactRef& one, const FactRef& other) {
    if (one.kind->shown != other.kind->shown) return one.kind->shown < other.kind->shown;
    if (one.value() != other.value()) return pool.compare(one.value(), other.value()) < 0;
    return one.key() != other.key() && pool.compare(one.key(), other.key()) < 0;
  });
  return ProofBuilder(program, files).build(asked);
}

}  // namespace jertl::engine::explain
