#include "engine/session/rule_program.hpp"

#include <algorithm>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/translate.hpp"
#include "store/base/faults.hpp"
#include "store/base/platform/platform.hpp"

namespace jertl::engine {
namespace {

unsigned threads_to_use(const Options& options) {
  return options.threads != 0 ? options.threads : store::platform::usable_cores();
}

std::shared_ptr<const std::vector<std::string>> concluded_kinds(Derivation& derivation) {
  std::vector<std::string> names;
  for (const Stratum& stratum : derivation.strata()) {
    for (const Relation* relation : stratum.relations) {
      if (!relation->kind.shown.empty()) names.push_back(relation->kind.shown);
    }
  }
  std::ranges::sort(names);
  return std::make_shared<const std::vector<std::string>>(std::move(names));
}

}  // namespace

std::unique_ptr<RuleProgram> RuleProgram::make(const Rules& rules, Memory& memory, store::Budget& budget,
                                               const Options& options) {
  try {
    return std::make_unique<RuleProgram>(rules, memory, budget, options);
  } catch (const RunFault& fault) {
    const lang::Diagnostic diagnostic{lang::Severity::error, fault.span, fault.what(), fault.hints};
    throw RulesError(std::vector{to_public(diagnostic, Access::compiled(rules).module.files)});
  }
}

RuleProgram::RuleProgram(const Rules& of_rules, Memory& memory, store::Budget& budget, const Options& options)
    : rules(of_rules),
      module(Access::compiled(rules).module),
      runtime(memory.pool(), budget, module, Access::compiled(rules).options.functions, options.limits.max_depth,
              options.strict),
      context(memory, runtime),
      schema(module, memory, runtime),
      router(memory.pool()),
      givens(memory),
      steps(options.limits.max_steps),
      derivation(module, context, schema, router, steps, threads_to_use(options)),
      agenda(module, context, schema, router, givens, steps),
      concluded(concluded_kinds(derivation)) {
  context.max_facts = options.limits.max_facts;
}

void RuleProgram::quiesce(const StepListener& listener) {
  steps.restart();
  context.last_rule = nullptr;
  try {
    run_steps(listener);
  } catch (const store::LimitPassed& limit) {
    if (context.last_rule == nullptr || context.budget.cancelled()) throw;
    std::vector<std::string> hints{"rule `" + context.last_rule->name + "` was running"};
    if (context.cross_product)
      hints.insert(hints.end(), {context.cross_product->message, context.cross_product->hints.front()});
    throw RunFault(limit.what(), context.last_rule->span, std::move(hints), cause_of(limit));
  } catch (const RunFault&) {
    // The last step allowed may fall to a round of derivation, though it is the firings that never end.
    constexpr std::size_t kManyFirings = 16;
    if (steps.passed() && agenda.firings() >= kManyFirings) throw agenda.endless();
    throw;
  }
  agenda.clear();
}

void RuleProgram::run_steps(const StepListener& listener) {
  const Lead* fired = nullptr;
  do {
    context.givens_are_final = true;
    derivation.run();
    agenda.absorb();
    if (before_first_firing) std::exchange(before_first_firing, nullptr)();
    context.update_followers();
    context.givens_are_final = false;
    if (listener) listener(fired);
    givens.end_step();
    context.memory.end_step();
    fired = agenda.fire();
  } while (fired != nullptr || agenda.turn_to_next_command());
}

void RuleProgram::abandon() {
  before_first_firing = nullptr;
  context.givens_are_final = false;
  derivation.abandon();
  agenda.clear();
  givens.end_step();
}

void RuleProgram::redo(store::FunctionRef<bool(const Body&)> wanted) {
  for (Stratum& stratum : derivation.strata()) {
    const auto is_wanted = [&](Production& production) { return wanted(production.tracker.body()); };
    if (std::ranges::any_of(stratum.productions, is_wanted)) derivation.redo(stratum);
  }
  for (Way& way : agenda.rules().ways) {
    if (wanted(way.body())) agenda.renew(way.rule);
  }
}

void RuleProgram::for_each_body(store::FunctionRef<void(Tracker&)> visit) {
  for (Stratum& stratum : derivation.strata()) {
    for (Production& production : stratum.productions) visit(production.tracker);
  }
  for (Way& way : agenda.rules().ways) visit(way.tracker);
}

}  // namespace jertl::engine
