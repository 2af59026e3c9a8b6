// Makes a session in memory that starts as another one stands, and shares its facts.
#include "engine/session/session_state.hpp"

namespace jertl::engine {
namespace {

void load_every_table(Memory& memory) {
  for (Kind& kind : memory.kinds()) {
    if (kind.tuples) {
      kind.tuples->table.whole();
    } else if (!kind.rows.complete()) {
      kind.rows.for_each(Moment::now, [](RowId) { return false; });
    }
  }
}

}  // namespace

// All that a session knows is in its tables: the rule book, what has fired and what sources answered, too.
std::unique_ptr<SessionState> SessionState::fork(const Options& with_options) {
  constexpr std::size_t kPartsAtFork = 128;  // each fork copies the values that are not frozen
  std::unique_ptr<SessionState> forked;
  read([&] {
    memory.settle();
    load_every_table(memory);
    freeze(kPartsAtFork);
    forked = std::make_unique<SessionState>(with_options, RulesOptions(), pool.fork());
    memory.share_with(forked->memory);
    forked->inherited_bytes_ = forked->memory.bytes();
    attachments.share_with(forked->attachments);
    rules.share_with(forked->rules);
  });
  forked->from_nothing_ = from_nothing_;
  forked->start_journal();
  return forked;
}

}  // namespace jertl::engine
