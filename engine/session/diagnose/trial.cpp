#include "engine/session/diagnose/trial.hpp"

#include <algorithm>
#include <memory>

#include "store/base/faults.hpp"

namespace jertl::engine::diagnose {
namespace {

/// The search goes a few calls deeper for each.
constexpr std::size_t kMostConditions = 128;

struct AllowanceSpent {};

const lang::Pattern& without_name(const lang::Pattern& pattern) {
  const auto* named = std::get_if<lang::NamedPattern>(&pattern.node);
  return named != nullptr ? *named->inner : pattern;
}

std::optional<std::pair<Step, Slot>> probe_of(const lang::FactCondition& fact, const Bound& bound, Pool& pool) {
  std::optional<std::pair<Step, Slot>> probe;
  const auto consider = [&](const lang::Pattern& part, Step step) {
    const auto* variable = std::get_if<lang::Variable>(&part.node);
    if (!probe && variable != nullptr && bound[lang::index_of(variable->slot)]) probe.emplace(step, variable->slot);
  };
  if (fact.key) consider(*fact.key, {Step::Move::key});
  consider(fact.pattern, {Step::Move::value});
  const lang::Pattern& pattern = without_name(fact.pattern);
  if (const auto* object = std::get_if<lang::ObjectPattern>(&pattern.node)) {
    for (std::size_t at = 0; at < object->keys.size(); ++at)
      consider(object->values[at], {Step::Move::field, constant_of(pool, object->keys[at])});
  } else if (const auto* array = std::get_if<lang::ArrayPattern>(&pattern.node)) {
    for (std::size_t at = 0;
         at < array->elements.size() && !std::holds_alternative<lang::Splat>(array->elements[at].node); ++at)
      consider(array->elements[at], {Step::Move::element, Value::small(static_cast<std::int64_t>(at))});
  }
  return probe;
}

Value probed_part(const Pool& pool, const SampledFact& fact, Step step) {
  if (step.move == Step::Move::key) return fact.key;
  if (step.move == Step::Move::value) return fact.value;
  if (step.move == Step::Move::field)
    return fact.value.is_object() ? pool.field(fact.value, step.operand) : Value::none();
  const bool has_it = fact.value.is_array() && step.operand.small() < std::ssize(pool.elements(fact.value));
  return has_it ? pool.elements(fact.value)[static_cast<std::size_t>(step.operand.small())] : Value::none();
}

}  // namespace

class Trial::Gathering final : public Collector {
 public:
  Gathering(Trial& trial, const lang::Collect& collect, Total total, Span span, Bound bound)
      : trial_(trial),
        stages_(trial.compile(*collect.conditions, bound)),
        element_(*collect.element, bound, trial.site_),
        total_(total),
        span_(span) {}

  Value evaluate(Frame frame, Value focus) override {
    const std::size_t gaps = trial_.gaps_;
    std::vector<Value> elements;
    bool has_new = false;
    const bool is_complete = trial_.search(stages_, [&] {
      has_new = has_new || trial_.involves_new();
      return !elements.emplace_back(element_(frame, focus)).is_none();
    });
    if (!is_complete) return Value::none();
    trial_.has_guessed_ = trial_.has_guessed_ || trial_.gaps_ != gaps;
    if ((total_ == Total::min || total_ == Total::max) && trial_.on_extreme) {
      trial_.new_facts_ += has_new ? 1 : 0;
      trial_.on_extreme(elements, total_, span_);
      trial_.new_facts_ -= has_new ? 1 : 0;
    }
    return total_of(trial_.site_.runtime, total_, elements, span_);
  }

 private:
  Trial& trial_;
  Stages stages_;
  Evaluator element_;
  Total total_;
  Span span_;
};

Trial::Trial(const lang::Rule& rule, Evidence& evidence)
    : rule_(rule),
      evidence_(evidence),
      site_{evidence.runtime(),
            [this](const lang::Collect& collect, Total total, Span span, const Bound& bound) {
              return std::make_unique<Gathering>(*this, collect, total, span, bound);
            }},
      bound_(rule.variables.size()),
      frame_(rule.variables.size()),
      stages_(compile(rule.conditions, bound_)) {}

Trial::Stages Trial::compile(const lang::Conditions& conditions, Bound& bound) {
  Stages stages;
  conditions_ += conditions.size();
  for (const lang::Condition& condition : conditions) {
    Stage& stage = stages.emplace_back(Stage{&condition});
    if (const auto* fact = std::get_if<lang::FactCondition>(&condition.node)) {
      compile(*fact, stage, bound);
    } else if (const auto* existence = std::get_if<lang::Existence>(&condition.node)) {
      Bound inside = bound;
      stage.branches.push_back(compile(existence->inner, inside));
    } else if (const auto* disjunction = std::get_if<lang::Disjunction>(&condition.node)) {
      Bound by_all(bound.size(), true);
      for (const lang::Conditions& branch : disjunction->branches) {
        Bound inside = bound;
        stage.branches.push_back(compile(branch, inside));
        for (std::size_t slot = 0; slot < bound.size(); ++slot) by_all[slot] = by_all[slot] && inside[slot];
      }
      bound = by_all;
    } else {
      stage.pattern.emplace(lone_conditions_.emplace_back(1, condition), bound, site_);
    }
  }
  return stages;
}

void Trial::compile(const lang::FactCondition& fact, Stage& stage, Bound& bound) {
  if (!fact.kind.empty()) stage.kind = &evidence_.census().kind(fact.kind);
  stage.probe = probe_of(fact, bound, evidence_.pool());
  if (fact.key) stage.key.emplace(*fact.key, bound, site_);
  stage.pattern.emplace(fact.pattern, bound, site_);
}

std::vector<Evaluator> Trial::compile_conclusions(const std::string& kind) {
  std::vector<Evaluator> facts;
  for (const lang::Conclusion& conclusion : rule_.conclusions) {
    const auto* fact = std::get_if<lang::Derivation>(&conclusion.node);
    if (fact != nullptr && fact->kind == kind) facts.push_back(compile(*fact->value));
  }
  return facts;
}

void Trial::run(store::FunctionRef<void()> on_match, std::uint64_t allowance) {
  store::Budget& budget = site_.runtime.budget();
  deadline_ = budget.work() + allowance;
  if (conditions_ > kMostConditions) return;
  try {
    search(stages_, [&] {
      on_match();
      return true;
    });
  } catch (const AllowanceSpent&) {
    return;
  } catch (const RunFault&) {
    budget.check();
  } catch (const store::LimitPassed&) {
    budget.check();
  }
}

void Trial::spend() {
  store::Budget& budget = site_.runtime.budget();
  budget.tick();
  if (budget.work() > deadline_) throw AllowanceSpent{};
}

bool Trial::search(std::span<Stage> stages, Rest rest) {
  if (stages.empty()) return rest();
  Stage& stage = stages.front();
  const auto go_on = [&] { return search(stages.subspan(1), rest); };
  spend();
  if (on_arrival) on_arrival(*stage.written);
  if (std::holds_alternative<lang::FactCondition>(stage.written->node)) return search_facts(stage, go_on);
  if (std::holds_alternative<lang::Existence>(stage.written->node)) return !holds(stage) || go_on();
  if (!stage.pattern) return std::ranges::all_of(stage.branches, [&](Stages& branch) { return search(branch, go_on); });
  for (Search matches(*stage.pattern, Value::none(), frame()); matches.next();) {
    if (!go_on()) return false;
  }
  return true;
}

// An action may have ended the very absence that it waited for, so its rule is given the benefit of the doubt.
bool Trial::holds(Stage& existence) {
  const std::size_t gaps = gaps_;
  const bool has_match = !search(existence.branches.front(), [] { return false; });
  if (!std::get<lang::Existence>(existence.written->node).negated) return has_match;
  return rule_.acts || (!has_match && gaps_ == gaps);
}

bool Trial::search_facts(Stage& stage, Rest rest) {
  const Evidence::Sample* sample = stage.kind != nullptr ? &evidence_.sample(*stage.kind) : nullptr;
  gaps_ += sample != nullptr && sample->is_whole ? 0 : 1;
  if (sample == nullptr) return true;
  if (!stage.probe)
    return std::ranges::all_of(sample->facts, [&](const SampledFact& fact) { return try_fact(stage, fact, rest); });

  if (stage.index.empty()) {
    for (const SampledFact& fact : sample->facts) {
      stage.index.emplace_back(probed_part(evidence_.pool(), fact, stage.probe->first).word(),
                               static_cast<std::uint32_t>(stage.index.size()));
    }
    std::ranges::sort(stage.index);
  }
  const std::uint32_t wanted = frame_[lang::index_of(stage.probe->second)].word();
  for (auto entry = std::ranges::lower_bound(stage.index, std::pair(wanted, std::uint32_t{0}));
       entry != stage.index.end() && entry->first == wanted; ++entry) {
    if (!try_fact(stage, sample->facts[entry->second], rest)) return false;
  }
  return true;
}

bool Trial::try_fact(Stage& stage, const SampledFact& fact, Rest rest) {
  spend();
  if (fact.is_gone && !rule_.acts) return true;
  if (stage.key && (fact.key.is_none() || !Search(*stage.key, fact.key, frame()).next())) return true;
  if (&stage == stages_.data()) first_premise_ = fact.value;
  new_facts_ += fact.is_new ? 1 : 0;
  bool goes_on = true;
  for (Search matches(*stage.pattern, fact.value, frame()); goes_on && matches.next();) goes_on = rest();
  new_facts_ -= fact.is_new ? 1 : 0;
  return goes_on;
}

}  // namespace jertl::engine::diagnose
