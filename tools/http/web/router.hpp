// Finds the handler of a request.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tools/http/transport/message.hpp"

namespace jertl::http {

struct Route {
  std::string_view method;
  std::string_view path;  ///< If it ends in `/{name}`, anything may stand there.
  /// Replies, or throws without having done so.
  std::function<void(const Request&, Reply&)> handler;
};

/// A handler for work that is quick.
decltype(Route::handler) at_once(std::function<Response(const Request&)> work);

class Router {
 public:
  explicit Router(std::vector<Route> routes) : routes_(std::move(routes)) {}

  const std::vector<Route>& routes() const { return routes_; }
  /// The place among routes() of the one with the request's path.
  std::optional<std::size_t> find(const Request& request) const;
  void serve(const Request& request, Reply reply) const;

 private:
  std::vector<Route> routes_;
};

}  // namespace jertl::http
