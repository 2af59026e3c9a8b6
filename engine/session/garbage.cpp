// Frees the values that a session no longer holds, without a look at those that it has set aside.
#include "engine/session/session_state.hpp"

namespace jertl::engine {

void SessionState::collect_garbage() {
  if (pool.worth_collecting()) collect(false);
}

void SessionState::collect(bool thawing) {
  memory.settle();
  if (thawing) pool.thaw();
  // All that was there at a checkpoint is frozen or kept, and the journal knows the rest.
  const bool journal_suffices = checkpoint_ && pool.is_frozen();
  pool.collect([&](const std::function<void(Value)>& keep) {
    journal_suffices ? checkpoint_->journal.mark_changes(memory, keep) : memory.mark(keep);
    staging.mark(keep);
    if (checkpoint_) checkpoint_->journal.mark(keep);
  });
  memory.begin_era();
  budget.recount();
}

void SessionState::freeze(std::size_t parts) {
  if (pool.has_outgrown_frozen(parts)) collect(true);
  pool.freeze();
}

}  // namespace jertl::engine
