#include "tools/http/web/router.hpp"

#include <fmt/core.h>

#include <string>

#include "tools/console/wording.hpp"
#include "tools/http/transport/wire.hpp"
#include "tools/http/web/answers.hpp"

namespace jertl::http {

decltype(Route::handler) at_once(std::function<Response(const Request&)> work) {
  return [work = std::move(work)](const Request& request, Reply& reply) { reply(work(request)); };
}

std::optional<std::size_t> Router::find(const Request& request) const {
  for (std::size_t at = 0; at < routes_.size(); ++at) {
    const std::string_view path = routes_[at].path;
    const std::size_t fixed = path.find('{');
    if (fixed == std::string_view::npos
            ? request.path == path
            : request.path.size() > fixed && request.path.starts_with(path.substr(0, fixed)))
      return at;
  }
  return std::nullopt;
}

void Router::serve(const Request& request, Reply reply) const {
  try {
    const std::optional<std::size_t> found = find(request);
    if (!found) {
      std::vector<std::string> paths;
      for (const Route& route : routes_) paths.emplace_back(route.path);
      const std::string hint = console::did_you_mean(request.path, paths);
      throw Refusal(404, fmt::format("there is no route `{}`{}{}", request.path, hint.empty() ? "" : "; ", hint));
    }
    const Route& route = routes_[*found];
    if (request.method == route.method) return route.handler(request, reply);
    Response response = refusal(405, fmt::format("{} takes {}", route.path, route.method));
    response.headers = fmt::format("Allow: {}\r\n", route.method == "GET" ? "GET, HEAD" : route.method);
    reply(std::move(response));
  } catch (...) {
    if (reply) reply(failure_response());
  }
}

}  // namespace jertl::http
