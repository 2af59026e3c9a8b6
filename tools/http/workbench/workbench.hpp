// The page of `jertl workbench`, and the routes that only it uses.
#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "jertl/options.hpp"
#include "tools/http/web/lane.hpp"
#include "tools/http/web/router.hpp"
#include "tools/http/workbench/open_files.hpp"
#include "tools/http/workbench/outcome.hpp"

namespace jertl::http {

/// The page itself holds nothing of the user's, and anyone may fetch it. It trades the token in its address, once, for
/// the key that every other route needs. So an address that is left in a terminal or a history is of no use.
class Workbench final : public Site {
 public:
  /// One for each lane, and one for the sockets.
  static constexpr unsigned kThreads = 3;

  /// The limit on memory is set in `options`.
  Workbench(Server& server, OpenFiles files, const Options& options);

  const std::string& token() const { return token_; }

  std::optional<Response> screen(const Request& request) override;
  void serve(const Request& request, Reply reply) override { router_.serve(request, std::move(reply)); }

 private:
  using Action = boost::json::object (Workbench::*)(const Request&);

  std::vector<Route> routes();
  decltype(Route::handler) in_lane(Lane& lane, Action action);

  Response enter(const Request& request);
  boost::json::object files(const Request& request);
  boost::json::object check(const Request& request);
  boost::json::object save(const Request& request);
  boost::json::object run(const Request& request, std::uint64_t turn);
  boost::json::object facts(const Request& request);
  boost::json::object why(const Request& request);
  boost::json::object why_not(const Request& request);

  const std::string token_, key_;
  std::atomic<bool> is_token_spent_ = false;
  const OpenFiles files_;
  const Options options_;
  Outcome outcome_;
  std::atomic<std::uint64_t> last_turn_ = 0;  // of the run that was last asked for; earlier ones give up
  Lane editing_, running_;                    // so diagnostics never wait for a run
  Router router_;
};

}  // namespace jertl::http
