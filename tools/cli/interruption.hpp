// What Ctrl-C and SIGTERM do.
#pragma once

#include <optional>

namespace jertl {
class Session;
}

namespace jertl::cli {

/// From now on either signal ends the process at once, even in a blocked read. Nothing that is staged is committed.
void end_on_interruption();

/// While one lives, the first signal cancels the session's work instead, so that the command can say what became of its
/// transaction. A second signal ends the process, and so does waiting `patience` seconds (0 is for ever) in vain.
class CancelOnInterruption {
 public:
  explicit CancelOnInterruption(Session& session, unsigned patience = 1);
  CancelOnInterruption(const CancelOnInterruption&) = delete;
  CancelOnInterruption& operator=(const CancelOnInterruption&) = delete;
  ~CancelOnInterruption();
};

/// After a signal has cancelled a session: the exit status that shells give for that signal.
std::optional<int> interruption_status();
/// Lets a command that goes on after a signal take the next one as the first.
void forget_interruption();

}  // namespace jertl::cli
