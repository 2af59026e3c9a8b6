// The routes of `jertl http`.
#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tools/http/service/decision_log.hpp"
#include "tools/http/service/metrics.hpp"
#include "tools/http/service/pages.hpp"
#include "tools/http/service/primary.hpp"
#include "tools/http/service/replica.hpp"
#include "tools/http/web/lane.hpp"
#include "tools/http/web/router.hpp"

namespace jertl::http {

struct ServiceSettings {
  Options options;  ///< Of the forks. The timeout and the memory are set.
  unsigned forks = 1;
  std::optional<std::string> token;
  bool read_only = false;
  DecisionLog* log = nullptr;
  Primary::Warn warn;  ///< Hears the warnings of changes and reloads.
};

/// Requests that only read run side by side, each on a replica. Changes and reloads run in turn, on the primary.
class Service final : public Site {
 public:
  /// `session` has run. It and `server` outlive this.
  Service(Server& server, Session& session, ServiceSettings settings);

  /// One for each replica, one for the primary, and one for the sockets.
  unsigned threads() const { return settings_.forks + 2; }
  /// Calls `work` in its turn among the changes. It says whether the new rules were taken.
  void reload(std::function<bool(Primary&)> work);

  std::optional<Response> screen(const Request& request) override;
  void serve(const Request& request, Reply reply) override { router_.serve(request, std::move(reply)); }
  void answered(const Request& request, int status, Clock::duration taken) override;

 private:
  using Reading = std::string (Service::*)(const Request&, Replica&);

  std::vector<Route> routes();
  decltype(Route::handler) on_replica(Reading reading);
  void require_fresh(Clock::time_point arrival) const;

  std::string decide(const Request& request, Replica& replica);
  std::string query(const Request& request, Replica& replica);
  std::string why(const Request& request, Replica& replica);
  std::string why_not(const Request& request, Replica& replica);
  std::string facts(const Request& request, Replica& replica);
  void change(const Request& request, Reply& reply);
  Response events(const Request& request);
  Response metrics() const;

  Server& server_;
  ServiceSettings settings_;
  Primary primary_;
  std::deque<Replica> replicas_;
  Lane readers_, writer_;
  Pages pages_;
  Metrics metrics_;
  std::atomic<bool> is_up_to_date_ = true;  // the last reload succeeded
  Router router_;
};

}  // namespace jertl::http
