// The session that takes the changes, and from which all others are forked.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/session.hpp"
#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// What one request may take.
struct RequestLimits {
  std::chrono::duration<double> time;
  std::size_t memory;
};

/// The facts and the rules as one commit left them.
struct Fork {
  Session session;
  std::uint64_t commit;
  std::string fingerprint;  ///< Of the rules.
};

/// Safe from any thread.
class Primary {
 public:
  /// `session` has run, and outlives this.
  Primary(Session& session, const RequestLimits& limits);

  /// Counts the changes and reloads since the start. It grows before they are answered.
  std::uint64_t commit() const { return commit_; }
  std::string fingerprint() const;
  /// Waits for a commit that is in progress.
  Fork fork(const Options& options);

  /// Commits a line of `jertl stream`, and gives its answer over `kinds`, or over all if there are none.
  std::string change(std::string_view line, const std::vector<std::string>& kinds);
  /// Gives the warnings. If it throws, the old rules stay.
  std::vector<Diagnostic> reload(const Rules& rules);
  /// `sink` gets an event for each later commit.
  void subscribe(std::weak_ptr<EventSink> sink);

 private:
  std::unique_lock<std::mutex> take_turn();
  void publish(const Changes& changes);

  Session& session_;
  RequestLimits limits_;
  std::mutex next_in_line_, session_mutex_;
  std::atomic<std::uint64_t> commit_ = 0;

  mutable std::mutex mutex_;  // for what follows; never held for long
  std::string fingerprint_;
  std::vector<std::weak_ptr<EventSink>> sinks_;
};

}  // namespace jertl::http
