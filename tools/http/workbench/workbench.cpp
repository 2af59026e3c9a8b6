// Who may use the workbench, its page, and its files.
#include "tools/http/workbench/workbench.hpp"

#include <utility>

#include "tools/http/web/access.hpp"
#include "tools/http/web/answers.hpp"
#include "tools/http/web/assets.hpp"
#include "tools/http/web/inputs.hpp"

namespace jertl::http {
namespace {

Route route_of(const Asset& asset) {
  Response response{.body = std::string(asset.bytes), .type = "text/html; charset=utf-8"};
  if (asset.path.ends_with(".js")) response.type = "text/javascript; charset=utf-8";
  if (asset.path.ends_with(".css")) response.type = "text/css; charset=utf-8";
  response.headers =
      "Content-Security-Policy: default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
      "frame-ancestors 'none'\r\nReferrer-Policy: no-referrer\r\n";
  return {"GET", asset.path == "/index.html" ? "/" : asset.path,
          at_once([response](const Request&) { return response; })};
}

}  // namespace

Workbench::Workbench(Server& server, OpenFiles files, const Options& options)
    : token_(random_token()),
      key_(random_token()),
      files_(std::move(files)),
      options_(options),
      outcome_(*options.limits.max_memory),
      editing_(server, 1),
      running_(server, 1),
      router_(routes()) {}

std::vector<Route> Workbench::routes() {
  const auto run_in_turn = [this](const Request& request, Reply& reply) {
    running_.run([this, &request, turn = ++last_turn_](std::size_t) { return json_response(run(request, turn)); },
                 std::move(reply));
  };
  std::vector<Route> routes{
      {"POST", "/api/enter", at_once([this](const Request& request) { return enter(request); })},
      {"POST", "/api/files", in_lane(editing_, &Workbench::files)},
      {"POST", "/api/check", in_lane(editing_, &Workbench::check)},
      {"POST", "/api/save", in_lane(editing_, &Workbench::save)},
      {"POST", "/api/run", run_in_turn},
      {"POST", "/api/facts", in_lane(running_, &Workbench::facts)},
      {"POST", "/api/why", in_lane(running_, &Workbench::why)},
      {"POST", "/api/why-not", in_lane(running_, &Workbench::why_not)},
  };
  for (const Asset& asset : workbench_assets()) routes.push_back(route_of(asset));
  return routes;
}

decltype(Route::handler) Workbench::in_lane(Lane& lane, Action action) {
  return [this, &lane, action](const Request& request, Reply& reply) {
    lane.run([this, action, &request](std::size_t) { return json_response((this->*action)(request)); },
             std::move(reply));
  };
}

std::optional<Response> Workbench::screen(const Request& request) {
  if (auto rejection = refuse_foreign(request)) return rejection;
  if (!request.path.starts_with("/api/") || bears(request, request.path == "/api/enter" ? token_ : key_))
    return std::nullopt;
  return unauthorized("Open the whole address that `jertl workbench` printed, with its token.");
}

Response Workbench::enter(const Request& /*request*/) {
  if (is_token_spent_.exchange(true))
    return unauthorized("This address has been used. Start `jertl workbench` again for a new one.");
  return json_response({{"key", key_}});
}

boost::json::object Workbench::files(const Request& /*request*/) { return {{"files", files_.describe()}}; }

boost::json::object Workbench::check(const Request& request) {
  const Fields body(request, {"drafts"});
  try {
    const Rules rules = files_.compile(body.object("drafts"));
    return {{"compiles", true}, {"diagnostics", diagnostics_json(rules.warnings())}};
  } catch (const RulesError& error) {
    return {{"compiles", false}, {"diagnostics", diagnostics_json(error.diagnostics())}};
  }
}

boost::json::object Workbench::save(const Request& request) {
  const Fields body(request, {"drafts", "stamps"});
  return {{"stamps", files_.save(body.object("drafts"), body.object("stamps"))}};
}

}  // namespace jertl::http
