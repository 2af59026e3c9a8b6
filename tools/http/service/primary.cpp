#include "tools/http/service/primary.hpp"

#include <fmt/core.h>

#include <utility>

#include "engine/api/tooling.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/heap_quota.hpp"
#include "tools/http/web/inputs.hpp"

namespace jertl::http {

Primary::Primary(Session& session, const RequestLimits& limits, Warn warn)
    : session_(session), limits_(limits), warn_(std::move(warn)), fingerprint_(tooling::fingerprint(session.rules())) {}

std::string Primary::fingerprint() const {
  const std::lock_guard lock(mutex_);
  return fingerprint_;
}

// With one mutex, a run of changes could take it again and again ahead of a thread that waits to fork.
std::unique_lock<std::mutex> Primary::take_turn() {
  const std::lock_guard in_line(next_in_line_);
  return std::unique_lock(session_mutex_);
}

std::pair<Session, Edition> Primary::fork(const Options& options) {
  const auto turn = take_turn();
  return {session_.fork(options), Edition{commit_, fingerprint()}};
}

// The session has no timeout of its own, since loading and reloading may take as long as they need.
std::string Primary::change(std::string_view line, const std::vector<std::string>& kinds) {
  const auto turn = take_turn();
  session_.on_progress([start = Clock::now(), most = limits_.time](const Progress&) {
    if (Clock::now() - start <= most) return;
    throw RunError(RunError::Cause::timeout,
                   fmt::format("the work took more than {:g} s; --timeout raises the limit", most.count()));
  });
  session_.stage_json(line, {kBodyName, 1, 1});
  const Changes changes = session_.run();
  ++commit_;
  publish(changes);
  warn_(changes.warnings());
  try {
    return within_quota(limits_.memory, [&] { return changes.to_json(kinds); });
  } catch (const std::exception& error) {
    throw Refusal(500, fmt::format("the change is committed, but its answer cannot be made: {}", error.what()));
  }
}

void Primary::reload(const Rules& rules) {
  std::string fingerprint = tooling::fingerprint(rules);
  const auto turn = take_turn();
  session_.on_progress({});
  const Changes changes = session_.reload(rules);
  ++commit_;
  {
    const std::lock_guard lock(mutex_);
    fingerprint_ = std::move(fingerprint);
  }
  publish(changes);
  warn_(changes.warnings());
}

void Primary::subscribe(std::weak_ptr<EventSink> sink) {
  const std::lock_guard lock(mutex_);
  std::erase_if(sinks_, [](const auto& each) { return each.expired(); });
  sinks_.push_back(std::move(sink));
}

void Primary::publish(const Changes& changes) {
  std::vector<std::shared_ptr<EventSink>> sinks;
  {
    const std::lock_guard lock(mutex_);
    for (const auto& each : sinks_) {
      if (auto sink = each.lock()) sinks.push_back(std::move(sink));
    }
  }
  if (sinks.empty()) return;
  std::string text = fmt::format("id: {}\n", commit());
  try {
    text += "data: " + within_quota(limits_.memory, [&] { return changes.to_json(); }) + "\n\n";
  } catch (...) {
    text += "event: error\ndata: " + failure_response().body + '\n';
  }
  const auto event = std::make_shared<const std::string>(std::move(text));
  for (const auto& sink : sinks) sink->send(event);
}

}  // namespace jertl::http
