// What stands behind the public Session: a memory, its rules, its store, and the transactions that tie them together.
#pragma once

#include "engine/persist/persistence.hpp"
#include "engine/session/attachments.hpp"
#include "engine/session/change_set.hpp"
#include "engine/session/diagnose/data_warnings.hpp"
#include "engine/session/journal.hpp"
#include "engine/session/queries.hpp"
#include "engine/session/rule_keeper.hpp"
#include "engine/session/staging.hpp"
#include "jertl/session.hpp"

namespace jertl::engine {

class SessionState {
 public:
  SessionState(const Options& with_options, RulesOptions stored_rules_options, Pool with_pool = Pool());
  SessionState(const SessionState&) = delete;
  SessionState& operator=(const SessionState&) = delete;
  ~SessionState();

  // Each of these throws jertl::Error.

  void open_store(const std::filesystem::path& folder, Persistence::Missing missing);
  /// Lets `work` stage changes that `program`, the rules of the next run, has checked.
  void stage(store::FunctionRef<void(RuleProgram& program)> work);
  /// Lets `work` read one transaction's facts.
  void read(store::FunctionRef<void()> work);
  /// `opening` may act on the memory after the staged changes, in the first step.
  Changes run(const std::function<void(RuleProgram&)>& opening = {});
  /// Fails the run in progress if it has passed the limit on facts.
  void check_fact_count() const;
  void checkpoint();
  void reset();
  void discard();
  /// Runs with `with_rules`, from the checkpoint if there is one, which then moves.
  Changes reload(const Rules& with_rules);
  std::unique_ptr<SessionState> fork(const Options& with_options);
  void propose_rules(const Rules& with_rules, bool insist);
  /// Refuses a call that the host makes from inside a run, whose transaction it would end.
  void require_idle() const;
  /// Frees the values that nothing holds, if there may be many. Call it only between the calls above.
  void collect_garbage();

  const Options options;
  Pool pool;
  store::Budget budget;
  Memory memory;
  RuleKeeper rules;
  Staging staging;
  Attachments attachments;
  Queries queries;
  DataWarnings data_warnings{memory, budget, options};

  std::vector<Diagnostic> warnings;  // of the input, for the next run to report
  bool profiling = false;
  std::map<std::size_t, std::function<void(const Changes&)>> subscribers;
  std::size_t subscriptions = 0;
  std::function<void(const Firing&)> firing_listener;
  std::function<void(const Progress&)> progress_listener;

 private:
  struct Checkpoint {
    Journal journal;
    bool from_nothing;
  };

  void begin(Persistence::Purpose purpose);
  void end() noexcept;
  /// Unless `thawing`, it passes over the values that are frozen, or were there at the checkpoint.
  void collect(bool thawing);
  /// Freezes the pool, anew if what is not frozen has grown past one part in `parts`.
  void freeze(std::size_t parts);
  /// Makes a checkpoint of the memory, which is settled.
  void start_journal();
  void let_go_of_changes();
  void before_settling();
  void require_memory_only(const char* what) const;
  void clear_tables();

  /// A run, of which no subscriber has been told.
  Changes run_untold(const std::function<void(RuleProgram&)>& opening);
  std::shared_ptr<ChangeSet> transact(const std::function<void(RuleProgram&)>& opening);
  void gather_warnings(RuleProgram& program, const DataWarnings::Run& run);
  void finish_step(RuleProgram& program, const Lead* fired);
  void pause();
  void tell_subscribers(const Changes& changes);

  std::unique_ptr<Persistence> store_;
  bool has_read_store_ = false;
  std::size_t inherited_bytes_ = 0;  // what a fork began with, which its limit does not count
  std::weak_ptr<ChangeSet> last_changes_;
  std::optional<Checkpoint> checkpoint_;
  /// The tables were emptied, so what follows from no facts at all is yet to be worked out.
  bool from_nothing_ = false;
  std::size_t prepared_edition_ = ~std::size_t{0};
  RuleProgram* running_ = nullptr;
};

}  // namespace jertl::engine
