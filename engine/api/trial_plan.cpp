// The plan for facts whose run may be long, or may never end.
#include "engine/api/tooling.hpp"
#include "engine/bridge/access.hpp"
#include "engine/session/plan_text.hpp"
#include "engine/session/session_state.hpp"
#include "store/base/faults.hpp"

namespace jertl {

std::string tooling::plan_after_trial(Session& session) {
  constexpr std::uint64_t kLeastWork = 1'000'000;
  constexpr std::uint64_t kWorkForAFact = 8;
  constexpr const char* kStopped = "the trial run was stopped";
  engine::SessionState& state = engine::Access::state(session);
  std::optional<std::string> partial;
  const auto try_rules = [&](engine::RuleProgram& program) {
    const std::uint64_t last_work = state.budget.work() + kLeastWork + kWorkForAFact * state.memory.count_facts();
    bool is_stopped = false;
    auto listener = std::exchange(state.progress_listener, [&](const Progress&) {
      is_stopped = state.budget.work() > last_work;
      if (is_stopped) throw store::LimitPassed(kStopped);
    });
    try {
      program.quiesce({});
    } catch (...) {
      state.progress_listener = std::move(listener);
      if (is_stopped || program.steps.passed()) partial = engine::plan_text(program);
      throw;
    }
    state.progress_listener = std::move(listener);
  };
  try {
    state.run(try_rules);
  } catch (const Error&) {
    if (!partial) throw;
    return *partial + "The rules were stopped before their end, so kinds may grow larger than this.\n";
  }
  return session.plan();
}

}  // namespace jertl
