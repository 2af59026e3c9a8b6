#include "tools/cli/repl/undo_log.hpp"

#include <utility>

namespace jertl::cli {

void UndoLog::record(Step step, const Session& session) {
  if (!step.stage) step.after = session.fork();
  steps_.push_back(std::move(step));
}

UndoLog::Step UndoLog::undo(Session& session) {
  const std::size_t last = steps_.size() - 1;
  std::size_t first = last;
  while (first > 0 && !steps_[first - 1].after) --first;
  Session earlier = (first > 0 ? *steps_[first - 1].after : start_).fork();
  for (std::size_t at = first; at < last; ++at) {
    steps_[at].stage(earlier);
    earlier.run();
  }
  session = std::move(earlier);
  Step undone = std::move(steps_.back());
  steps_.pop_back();
  return undone;
}

}  // namespace jertl::cli
