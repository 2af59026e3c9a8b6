// The changes that were made at the prompt, so that they can be taken back, with all that they made fire.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "jertl/session.hpp"
#include "tools/cli/repl/typed_rules.hpp"

namespace jertl::cli {

/// What a transaction did. The facts of a large one are only counted.
struct Effects {
  std::size_t added_count = 0;
  std::size_t removed_count = 0;
  std::vector<Fact> added, removed;

  Effects reversed() const { return {removed_count, added_count, removed, added}; }
};

/// Goes back by doing the earlier steps again, on a fork of the session as it stood after the last file was read.
class UndoLog {
 public:
  using Stage = std::function<void(Session&)>;

  struct Step {
    std::string typed;
    TypedRules rules_before;
    Effects effects;
    Stage stage;                   ///< Unset for a step that reads a file, which may have changed since.
    std::optional<Session> after;  ///< Set instead.
  };

  explicit UndoLog(const Session& session) : start_(session.fork()) {}

  bool empty() const { return steps_.empty(); }
  /// `session` has just taken the step.
  void record(Step step, const Session& session);
  /// Gives the last step, and replaces `session` by one without it, and without listeners.
  Step undo(Session& session);

 private:
  Session start_;
  std::vector<Step> steps_;
};

}  // namespace jertl::cli
