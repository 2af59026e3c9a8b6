// One run of a session, from the staged changes to the commit or the rollback.
#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"
#include "engine/session/join_paths.hpp"
#include "engine/session/session_state.hpp"

namespace jertl::engine {
namespace {

Firing describe_firing(RuleProgram& program, const Lead& fired) {
  Pool& pool = program.context.pool;
  const auto declares_key = [&](const Kind& kind, Moment /*moment*/) {
    return program.schema.relation(kind.name).declares_key();
  };
  const lang::Rule& rule = fired.way->rule.written;
  Firing firing{rule.name, to_location(rule.span, program.module.files)};
  for (const auto& [kind, row] : fired.premises) {
    const Row& fact = kind->rows[row];
    const Value key = declares_key(*kind, Moment::now) ? Value::none() : fact.key;
    firing.matched.push_back(to_fact(pool, kind->name, {fact.value, key}));
  }
  NetChange change;
  change.add_step(program.context.memory, declares_key);
  change.settle(pool);
  firing.added = change.facts(pool, &NetChange::Lists::added);
  firing.removed = change.facts(pool, &NetChange::Lists::removed);
  return firing;
}

}  // namespace

Changes SessionState::run(const std::function<void(RuleProgram&)>& opening) {
  Changes changes = run_untold(opening);
  if (!subscribers.empty()) tell_subscribers(changes);
  return changes;
}

Changes SessionState::reload(const Rules& with_rules) {
  discard();
  if (checkpoint_) reset();
  propose_rules(with_rules, false);
  Changes changes = run_untold({});
  if (checkpoint_) checkpoint();
  tell_subscribers(changes);
  return changes;
}

Changes SessionState::run_untold(const std::function<void(RuleProgram&)>& opening) {
  require_idle();
  std::shared_ptr<ChangeSet> made;
  try {
    made = transact(opening);
  } catch (...) {
    if (!memory.unsettled()) memory.rollback();
    const std::optional<Rules> in_use = running_ != nullptr ? std::optional(running_->rules) : std::nullopt;
    if (running_ != nullptr) std::exchange(running_, nullptr)->abandon();
    end();
    discard();
    budget.resume();
    rethrow_as_public(in_use ? Access::compiled(*in_use).module.files : rules.files(), Activity::running);
  }
  last_changes_ = made;
  return Access::make<Changes>(std::move(made));
}

std::shared_ptr<ChangeSet> SessionState::transact(const std::function<void(RuleProgram&)>& opening) {
  budget.restart();
  if (budget.cancelled()) budget.check();
  memory.settle();
  begin(Persistence::Purpose::write);
  RuleProgram& program = *(running_ = &rules.next());
  program.context.profiling = profiling;
  program.agenda.begin();
  const bool is_first_run = rules.has_proposal();
  if (store_ && prepared_edition_ != rules.edition()) choose_join_paths(program);

  ChangeSet::KeyedKinds keyed{rules.keyed_kinds()};
  const Installed installed = rules.install();
  const bool rules_change = installed != Installed::nothing;
  const bool is_watched = firing_listener || options.limits.max_facts;
  const auto listener =
      is_watched ? [&](const Lead* fired) { finish_step(program, fired); } : RuleProgram::StepListener();
  if (installed == Installed::corrections) program.quiesce(listener);
  if (from_nothing_) program.redo([](const Body& body) { return body.premises.empty(); });
  attachments.update(program, rules_change);
  if (options.warnings != WarningMode::once) program.runtime.forget_warnings();
  staging.apply(program, warnings);
  refuse_warnings<InputError>(options, warnings);
  staging.clear();
  if (opening) opening(program);
  program.quiesce(listener);

  gather_warnings(program, {program.rules, is_first_run, rules_change});
  keyed[1] = rules.keyed_kinds();
  auto changes = std::make_shared<ChangeSet>(memory, std::move(keyed), program.concluded, std::exchange(warnings, {}),
                                             options.warnings == WarningMode::each);
  if (store_) store_->commit(rules_change);

  memory.finish();
  running_ = nullptr;
  rules.committed();
  attachments.committed();
  prepared_edition_ = rules.edition();
  from_nothing_ = false;
  return changes;
}

void SessionState::gather_warnings(RuleProgram& program, const DataWarnings::Run& run) {
  for (lang::Diagnostic& warning : data_warnings.after(run)) program.runtime.warn(std::move(warning));
  for (const lang::Diagnostic& warning : program.runtime.take_warnings()) {
    warnings.push_back(to_public(warning, program.module.files));
  }
  refuse_warnings<RunError>(options, warnings);
}

void SessionState::finish_step(RuleProgram& program, const Lead* fired) {
  check_fact_count();
  if (fired != nullptr && firing_listener) firing_listener(describe_firing(program, *fired));
}

void SessionState::check_fact_count() const {
  if (const auto& most = options.limits.max_facts; most && memory.count_facts() > *most)
    running_->context.refuse_more_facts();
}

void SessionState::pause() {
  if (running_ == nullptr) return;
  check_fact_count();
  if (progress_listener) progress_listener({memory.count_facts(), running_->steps.taken()});
}

void SessionState::tell_subscribers(const Changes& changes) {
  std::exception_ptr first_failure;
  for (const auto& [number, subscriber] : std::map(subscribers)) {
    try {
      subscriber(changes);
    } catch (...) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace jertl::engine
