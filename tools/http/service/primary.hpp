// The session that takes the changes, and from which all others are forked.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "jertl/session.hpp"
#include "tools/http/transport/message.hpp"

namespace jertl::http {

/// What one request may take.
struct RequestLimits {
  std::chrono::duration<double> time;
  std::size_t memory;
};

/// Which facts and rules a fork has.
struct Edition {
  std::uint64_t commit = 0;
  std::string fingerprint;  ///< Of the rules.
};

/// Safe from any thread.
class Primary {
 public:
  /// Is called by one change or reload at a time.
  using Warn = std::function<void(const std::vector<Diagnostic>&)>;

  /// `session` has run, and outlives this.
  Primary(Session& session, const RequestLimits& limits, Warn warn);

  /// Counts the changes and reloads since the start. It grows before they are answered.
  std::uint64_t commit() const { return commit_; }
  std::string fingerprint() const;
  /// Waits for a commit that is in progress.
  std::pair<Session, Edition> fork(const Options& options);

  /// Commits a line of `jertl stream`, and gives its answer over `kinds`, or over all if there are none.
  std::string change(std::string_view line, const std::vector<std::string>& kinds);
  /// If it throws, the old rules stay.
  void reload(const Rules& rules);
  /// `sink` gets an event for each later commit.
  void subscribe(std::weak_ptr<EventSink> sink);

 private:
  std::unique_lock<std::mutex> take_turn();
  void publish(const Changes& changes);

  Session& session_;
  RequestLimits limits_;
  Warn warn_;
  std::mutex next_in_line_, session_mutex_;
  std::atomic<std::uint64_t> commit_ = 0;

  mutable std::mutex mutex_;  // for what follows; never held for long
  std::string fingerprint_;
  std::vector<std::weak_ptr<EventSink>> sinks_;
};

}  // namespace jertl::http
