// Who may ask, which lane a request takes, and the routes that are about the service itself.
#include "tools/http/service/service.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "tools/http/transport/wire.hpp"
#include "tools/http/web/access.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/assets.hpp"
#include "tools/http/web/inputs.hpp"

namespace jertl::http {

Service::Service(Server& server, Session& session, ServiceSettings settings)
    : server_(server),
      settings_(std::move(settings)),
      primary_(session, {*settings_.options.limits.timeout, *settings_.options.limits.max_memory}, settings_.warn),
      readers_(server, settings_.forks),
      writer_(server, 1),
      pages_(*settings_.options.limits.max_memory),
      router_(routes()) {
  while (replicas_.size() < settings_.forks) replicas_.emplace_back(primary_, settings_.options);
}

std::vector<Route> Service::routes() {
  const auto fixed = [](std::string_view json) {
    return at_once([json](const Request&) { return Response{.body = std::string(json)}; });
  };
  return {
      {"POST", "/v1/decide", on_replica(&Service::decide)},
      {"POST", "/v1/changes", [this](const Request& request, Reply& reply) { change(request, reply); }},
      {"POST", "/v1/query", on_replica(&Service::query)},
      {"POST", "/v1/why", on_replica(&Service::why)},
      {"POST", "/v1/why-not", on_replica(&Service::why_not)},
      {"GET", "/v1/facts/{kind}", on_replica(&Service::facts)},
      {"GET", "/v1/events", at_once([this](const Request& request) { return events(request); })},
      {"GET", "/healthz", fixed("{\"status\":\"ok\"}\n")},
      {"GET", "/metrics", at_once([this](const Request&) { return metrics(); })},
      {"GET", "/openapi.json", fixed(service_assets().front().bytes)},
  };
}

std::optional<Response> Service::screen(const Request& request) {
  if (!settings_.token) {
    if (auto rejection = refuse_foreign(request)) return rejection;
  } else if (request.path != "/healthz" && !bears(request, *settings_.token)) {
    return unauthorized("this server needs the header `Authorization: Bearer TOKEN`, with its token");
  }
  if (settings_.read_only && request.path == "/v1/changes") return refusal(403, "this server is --read-only");
  return std::nullopt;
}

void Service::answered(const Request& request, int status, Clock::duration taken) {
  const std::optional<std::size_t> found = router_.find(request);
  metrics_.count(found ? router_.routes()[*found].path : "other", status, taken);
}

void Service::require_fresh(Clock::time_point arrival) const {
  const std::chrono::duration<double> most = *settings_.options.limits.timeout;
  if (Clock::now() - arrival <= most) return;
  throw Refusal(
      503, fmt::format("the request waited more than {:g} s for its turn; --timeout raises the limit", most.count()));
}

decltype(Route::handler) Service::on_replica(Reading reading) {
  return [this, reading](const Request& request, Reply& reply) {
    readers_.run(
        [this, reading, &request, arrival = Clock::now()](std::size_t slot) {
          require_fresh(arrival);
          return Response{.body = (this->*reading)(request, replicas_[slot]) + '\n'};
        },
        std::move(reply));
  };
}

void Service::change(const Request& request, Reply& reply) {
  std::vector<std::string> kinds = Parameters(request, {"show"}).all("show");
  if (std::ranges::find(kinds, "*") != kinds.end()) kinds.clear();
  writer_.run(
      [this, &request, kinds, arrival = Clock::now()](std::size_t) {
        require_fresh(arrival);
        return Response{.body = primary_.change(request.body, kinds) + '\n'};
      },
      std::move(reply));
}

// It is posted, because the caller's thread holds up the accepting of connections.
void Service::reload(std::function<bool(Primary&)> work) {
  server_.post([this, work = std::move(work)] {
    writer_.run(
        [this, work](std::size_t) {
          is_up_to_date_ = work(primary_);
          return Response();
        },
        [](const Response&) {});
  });
}

Response Service::events(const Request& request) {
  const Parameters none(request, {});
  return {.type = "text/event-stream",
          .headers = "X-Accel-Buffering: no\r\n",
          .subscribe = [this](std::weak_ptr<EventSink> sink) { primary_.subscribe(std::move(sink)); }};
}

Response Service::metrics() const {
  std::string text = metrics_.text();
  const auto add = [&](std::string_view name, std::string_view type, std::string_view help, std::uint64_t value,
                       const std::string& labels = "") {
    text += Metrics::heading(name, type, help) + fmt::format("{}{} {}\n", name, labels, value);
  };
  add("jertl_commits_total", "counter", "Changes and reloads that were committed.", primary_.commit());
  add("jertl_connections", "gauge", "Open connections.", server_.connections());
  add("jertl_last_reload_successful", "gauge", "0 while old rules serve because new ones failed.",
      is_up_to_date_ ? 1 : 0);
  add("jertl_rules_info", "gauge", "The rules that serve.", 1, "{fingerprint=\"" + primary_.fingerprint() + "\"}");
  return {.body = std::move(text), .type = "text/plain; version=0.0.4; charset=utf-8"};
}

}  // namespace jertl::http
