// Applies the messages of a log to a store, each exactly once. It serves `jertl serve`, and is not installed.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "jertl/session.hpp"

namespace jertl::tooling {

/// How far a store has followed its log.
struct Bookmark {
  std::string subject;              ///< Names the log.
  std::uint64_t position = 0;       ///< Every message up to this number has had its effect.
  std::uint64_t last_number = 0;    ///< The last message of those,
  std::int64_t last_time = 0;       ///< and its time, which tells this log from another of the same name.
  std::uint64_t answers_after = 0;  ///< In the log of answers, the pending ones and all later ones lie after this.
  /// The time of the message at `position`, which may be another partition's. 0 if it is not known.
  std::int64_t position_time = 0;

  friend bool operator==(const Bookmark&, const Bookmark&) = default;
};

/// What the world has already been told of a message.
enum class Verdict : std::uint8_t { open, accepted, refused };

struct LogMessage {
  std::uint64_t number;
  std::int64_t time;
  std::string_view text;  ///< A line of `jertl stream`.
  Verdict verdict = Verdict::open;
};

struct Answer {
  std::uint64_t number;  ///< Of the message, as is the time.
  std::int64_t time;
  std::string text;  ///< The answer of `jertl stream`, with "message" as its first key.
};

/// The number and the verdict in the text of an answer, or nothing if it is not one.
std::optional<std::pair<std::uint64_t, Verdict>> read_answer(std::string_view text);
/// What stands for an answer that is too long to be sent.
std::string abridged(const Answer& answer);

/// Another process has moved the store's bookmark. Nothing was changed.
struct Overtaken {};

/// Each call throws StoreError, or RunError once the session is cancelled. Those that commit may throw Overtaken.
class LogFollower {
 public:
  /// Answers show `kinds`, or all kinds if that is empty. `stopping` says whether the session has been cancelled.
  LogFollower(Session& session, std::string subject, std::vector<std::string> kinds, std::function<bool()> stopping);

  /// Reads the bookmark and the pending answers. Call it first. Refuses a store that follows another log.
  void load();
  const Bookmark& bookmark() const { return bookmark_; }
  /// The answers of the last commit, in order.
  const std::vector<Answer>& pending() const { return pending_; }

  /// Runs one or more of `messages` from the first on, each all or nothing, and commits their effects, their answers
  /// and the bookmark together. The answers that were pending are forgotten. Returns the warnings. A message with a
  /// verdict keeps it: a refused one is not run, and an accepted one that fails throws RunError.
  std::vector<Diagnostic> apply(std::span<const LogMessage> messages, std::uint64_t answers_after);
  /// Commits that the pending answers are delivered, and that no message up to `position` is left to run.
  void settle(std::uint64_t position, std::int64_t position_time, std::uint64_t answers_after);

 private:
  Session& session_;
  std::vector<std::string> kinds_;
  std::function<bool()> stopping_;
  Bookmark bookmark_;
  std::vector<Answer> pending_;
};

}  // namespace jertl::tooling
