// A group of messages is one transaction, in which each runs to quiescence before the next is staged. So one synced
// commit serves them all. A message that fails in its run takes the whole group back: those before it are then run
// again and committed, and it fails for good only when nothing has run before it.
#include "engine/worker/follower.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>

#include "engine/bridge/access.hpp"
#include "engine/bridge/stream_answer.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/session/session_state.hpp"
#include "engine/session/stream_line.hpp"
#include "engine/worker/log_table.hpp"
#include "store/base/faults.hpp"

namespace jertl::tooling {
namespace {

using engine::LogTable;
using engine::RuleProgram;
using engine::SessionState;

constexpr std::string_view kAnswerStart = R"({"message":)";

/// `object` is the answer of `jertl stream`.
std::string numbered(std::uint64_t number, std::string_view object) {
  return fmt::format("{}{},{}", kAnswerStart, number, object.substr(1));
}

Answer answer_to(const LogMessage& message, std::string_view object) {
  return {message.number, message.time, numbered(message.number, object)};
}

Answer refusal(const LogMessage& message, const Error& error) {
  if (message.verdict == Verdict::accepted) {
    throw RunError({engine::make_diagnostic(
        true, fmt::format("message {} has been answered as a success, but now fails: {}", message.number, error.what()),
        {}, {"replay the log with the rules and the limits that first ran it"})});
  }
  return answer_to(message, refusal_json(error.what()));
}

/// Lets `work` change the facts and write the table, if the bookmark is still `expected`.
Changes commit_from(SessionState& state, const Bookmark& expected,
                    store::FunctionRef<void(RuleProgram&, LogTable&)> work) {
  bool overtaken = false;
  state.collect_garbage();
  Changes changes = state.run([&](RuleProgram& program) {
    LogTable table(state.memory);
    overtaken = table.bookmark().value_or(Bookmark{expected.subject}) != expected;
    if (!overtaken) work(program, table);
  });
  if (overtaken) throw Overtaken();
  return changes;
}

class MessageGroup {
 public:
  MessageGroup(SessionState& state, std::span<const LogMessage> messages, const std::vector<std::string>& kinds)
      : state_(state), messages_(messages), kinds_(kinds) {}

  std::vector<Answer>& answers() { return answers_; }

  /// Answers at least one message. It stops early rather than hold up the answers or let them grow large.
  void run(RuleProgram& program) {
    constexpr std::chrono::milliseconds kLongEnough{250};
    constexpr std::size_t kLargeEnough = std::size_t{4} << 20;
    const auto deadline = std::chrono::steady_clock::now() + kLongEnough;
    for (std::size_t bytes = 0; answers_.size() < messages_.size();) {
      answers_.push_back(answer(program, messages_[answers_.size()]));
      bytes += answers_.back().text.size();
      if (bytes >= kLargeEnough || std::chrono::steady_clock::now() >= deadline) break;
    }
    state_.budget.restart();
  }

  /// Prepares another run() after a rollback. False if no message is to blame for it.
  bool recover(const Error& error) {
    if (!suspects_) return false;
    const auto [first, last] = *suspects_;
    const bool commit_failed = last < answers_.size();
    suspects_.reset();
    answers_.resize(first);
    if (last == first) {
      answers_.push_back(refusal(messages_[first], error));
    } else {
      messages_ = messages_.first(commit_failed ? (first + last + 1) / 2 : last);
    }
    return true;
  }

 private:
  /// The first and the last of the messages that may have changed facts in this transaction.
  struct Suspects {
    std::size_t first, last;
  };

  Answer answer(RuleProgram& program, const LogMessage& message) {
    if (message.verdict == Verdict::refused) return answer_to(message, refusal_json("it was refused before"));
    const std::optional<Suspects> before = suspects_;
    suspects_ = {before ? before->first : answers_.size(), answers_.size()};
    state_.budget.restart();
    try {
      engine::stage_line(state_, program, message.text, {.file = "<message>", .line = 1, .column = 1});
    } catch (const store::InputFault&) {
      if (message.verdict == Verdict::accepted) throw;
      suspects_ = before;  // it has changed nothing, so the group goes on
      return refusal(message, present_error());
    }
    return answer_to(message, run_staged(program));
  }

  Error present_error() const {
    try {
      engine::rethrow_as_public(state_.rules.files(), engine::Activity::reading);
    } catch (const Error& error) {
      return error;
    }
  }

  std::string run_staged(RuleProgram& program) {
    const auto declares_key = [&](const engine::Kind& kind, engine::Moment /*moment*/) {
      return program.schema.relation(kind.name).declares_key();
    };
    state_.staging.apply(program, state_.warnings);
    state_.staging.clear();
    engine::NetChange change;
    program.quiesce([&](const engine::Lead* /*fired*/) {
      state_.check_fact_count();
      change.add_step(state_.memory, declares_key, kinds_);
    });
    change.settle(state_.pool);
    return change.to_json(state_.pool);
  }

  SessionState& state_;
  std::span<const LogMessage> messages_;
  const std::vector<std::string>& kinds_;
  std::vector<Answer> answers_;
  std::optional<Suspects> suspects_;
};

}  // namespace

std::optional<std::pair<std::uint64_t, Verdict>> read_answer(std::string_view text) {
  if (!text.starts_with(kAnswerStart)) return std::nullopt;
  std::uint64_t number = 0;
  const char* end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data() + kAnswerStart.size(), end, number);
  if (error != std::errc()) return std::nullopt;
  return std::pair(number,
                   std::string_view(rest, end).starts_with(R"(,"error":)") ? Verdict::refused : Verdict::accepted);
}

std::string abridged(const Answer& answer) {
  const bool refused = read_answer(answer.text) == std::pair(answer.number, Verdict::refused);
  return numbered(answer.number, refused ? refusal_json("the error is too long to be sent")
                                         : fmt::format(R"({{"omitted":{{"bytes":{}}}}})", answer.text.size()));
}

LogFollower::LogFollower(Session& session, std::string subject, std::vector<std::string> kinds,
                         std::function<bool()> stopping)
    : session_(session), kinds_(std::move(kinds)), stopping_(std::move(stopping)), bookmark_{std::move(subject)} {}

void LogFollower::load() {
  SessionState& state = engine::Access::state(session_);
  state.read([&] {
    const LogTable table(state.memory);
    Bookmark stored = table.bookmark().value_or(Bookmark{bookmark_.subject});
    if (stored.subject != bookmark_.subject) {
      throw store::StoreFault(
          fmt::format("the store follows {}, so it cannot follow {}", stored.subject, bookmark_.subject));
    }
    pending_ = table.answers();
    bookmark_ = std::move(stored);
  });
}

std::vector<Diagnostic> LogFollower::apply(std::span<const LogMessage> messages, std::uint64_t answers_after) {
  SessionState& state = engine::Access::state(session_);
  MessageGroup group(state, messages, kinds_);
  Bookmark next;
  while (true) {
    try {
      const Changes changes = commit_from(state, bookmark_, [&](RuleProgram& program, LogTable& table) {
        group.run(program);
        const LogMessage& last = messages[group.answers().size() - 1];
        next = {bookmark_.subject, last.number, last.number, last.time, answers_after, last.time};
        table.write(next, group.answers());
      });
      bookmark_ = std::move(next);
      pending_ = std::move(group.answers());
      return changes.warnings();
    } catch (const StoreError&) {
      throw;
    } catch (const Error& error) {
      if (stopping_() || !group.recover(error)) throw;
    }
  }
}

void LogFollower::settle(std::uint64_t position, std::int64_t position_time, std::uint64_t answers_after) {
  Bookmark next = bookmark_;
  next.position = position;
  next.position_time = position_time;
  next.answers_after = answers_after;
  if (next == bookmark_ && pending_.empty()) return;
  SessionState& state = engine::Access::state(session_);
  state.budget.resume();  // a worker that is told to stop settles first
  commit_from(state, bookmark_, [&](RuleProgram& /*program*/, LogTable& table) { table.write(next, {}); });
  bookmark_ = std::move(next);
  pending_.clear();
}

}  // namespace jertl::tooling
