// A session between its runs: opening, staging, reading, reclaiming values and going back.
#include "engine/session/session_state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"

namespace jertl::engine {

SessionState::SessionState(const Options& with_options, RulesOptions stored_rules_options, Pool with_pool)
    : options(with_options),
      pool(std::move(with_pool)),
      budget(options.limits.max_memory.value_or(0), options.limits.timeout),
      memory(pool),
      rules(memory, budget, options, std::move(stored_rules_options)),
      attachments(memory, budget) {
  pool.set_max_depth(options.limits.max_depth);
  memory.before_settling([this] { before_settling(); });
  budget.on_pause([this] { pause(); });
  budget.count_holdings([this] { return std::max(memory.bytes(), inherited_bytes_) - inherited_bytes_; });
}

SessionState::~SessionState() {
  try {
    let_go_of_changes();
  } catch (...) {
    if (const auto changes = last_changes_.lock()) changes->give_up();
  }
}

void SessionState::open_store(const std::filesystem::path& folder, Persistence::Missing missing) {
  try {
    store_ = Persistence::open(folder, missing, memory, budget, options.threads);
  } catch (...) {
    rethrow_as_public({}, Activity::running);
  }
}

void SessionState::begin(Persistence::Purpose purpose) {
  constexpr std::size_t kShareOfMemory = 16;
  if (!store_ || !store_->begin(purpose)) return;
  // The tables have let go of their facts, which may have been to make room.
  if (std::exchange(has_read_store_, true) && pool.bytes() > budget.max_memory() / kShareOfMemory) collect(true);
  budget.recount();
  if (rules.reread()) staging.distrust();
}

void SessionState::end() noexcept {
  if (store_) store_->end();
}

void SessionState::let_go_of_changes() {
  if (const auto changes = last_changes_.lock()) changes->detach();
  last_changes_.reset();
}

void SessionState::before_settling() {
  let_go_of_changes();
  if (checkpoint_) checkpoint_->journal.record(memory);
}

void SessionState::require_idle() const {
  if (running_ != nullptr)
    throw RunError(RunError::Cause::misuse, "a session cannot be used from inside its own run, except to cancel it");
}

void SessionState::stage(store::FunctionRef<void(RuleProgram&)> work) {
  require_idle();
  if (!rules.knows_next()) read([this] { rules.next(); });
  try {
    if (staging.empty()) collect_garbage();
    budget.restart();
    work(rules.next());
  } catch (...) {
    const bool cancelled = budget.cancelled();
    budget.resume();
    rethrow_as_public(rules.files(), cancelled ? Activity::running : Activity::reading);
  }
}

// What a source answers to a query is forgotten again, since only a run may change the tables.
void SessionState::read(store::FunctionRef<void()> work) {
  require_idle();
  const auto finish = [this] {
    if (!memory.unsettled() && !memory.changed_in_transaction().empty()) memory.rollback();
    end();
  };
  try {
    budget.restart();
    begin(Persistence::Purpose::read);
    if (!attachments.empty()) memory.settle();
    work();
    finish();
  } catch (...) {
    finish();
    budget.resume();
    rethrow_as_public(rules.files(), Activity::running);
  }
}

void SessionState::propose_rules(const Rules& with_rules, bool insist) {
  refuse_warnings<RulesError>(options, with_rules.warnings());
  require_idle();
  try {
    rules.propose(with_rules, insist);
    staging.distrust();
  } catch (...) {
    rethrow_as_public({}, Activity::reading);
  }
}

void SessionState::discard() {
  require_idle();
  staging.clear();
  warnings.clear();
  rules.withdraw();
  attachments.withdraw();
}

void SessionState::require_memory_only(const char* what) const {
  if (store_) throw Error(fmt::format("{}() is for a session in memory; what a store has committed stays", what));
}

void SessionState::checkpoint() {
  constexpr std::size_t kPartsAtCheckpoint = 16;
  require_idle();
  require_memory_only("checkpoint");
  checkpoint_.reset();
  memory.settle();
  start_journal();
  freeze(kPartsAtCheckpoint);
}

void SessionState::start_journal() {
  if (pool.is_frozen()) pool.keep_all();
  pool.collect_often();
  memory.domain().start_recent();
  budget.recount();
  checkpoint_ = Checkpoint{{}, from_nothing_};
  attachments.checkpoint();
}

void SessionState::reset() {
  require_idle();
  require_memory_only("reset");
  staging.clear();
  attachments.rewind();
  warnings.clear();
  if (rules.can_withdraw()) {
    warnings.push_back(make_diagnostic(false, "reset() has dropped the rules that replace_rules() had staged", {},
                                       {"reload() changes the rules and moves the checkpoint in one call"}));
  }
  let_go_of_changes();
  if (!checkpoint_) {
    clear_tables();
    return rules.withdraw();
  }
  Checkpoint kept = std::move(*std::exchange(checkpoint_, std::nullopt));
  const bool touches_book = rules.book().kind().in_transaction || kept.journal.touches(rules.book().kind());
  memory.rollback();
  kept.journal.undo(memory);
  from_nothing_ = kept.from_nothing;
  checkpoint_ = std::move(kept);
  rules.withdraw();
  if (touches_book) rules.rewind();
}

void SessionState::clear_tables() {
  memory.settle();
  for (Kind& kind : memory.kinds()) {
    if (kind.size() == 0 || &kind == &rules.book().kind()) continue;
    if (kind.tuples) {
      kind.tuples->table.forget();
    } else {
      kind.rows.reset();
    }
  }
  memory.begin_era();
  budget.recount();
  from_nothing_ = true;
}

}  // namespace jertl::engine
