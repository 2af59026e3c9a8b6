// jertl http
#include "tools/cli/http.hpp"

#include "tools/cli/limits.hpp"
#include "tools/cli/session/loading.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {

Command http_command() {
  return {
      .heading = kRunning,
      .usage = {.name = "http",
                .synopsis = "RULES [FACTS...] [--db DIR] [--listen HOST:PORT]",
                .summary = "Serve decisions, changes and questions over HTTP",
                .details = "POST /v1/decide adds a bundle to the present facts, answers with what follows, and forgets "
                           "it. POST /v1/changes commits a line of `jertl stream`. GET /openapi.json describes every "
                           "route.\n"
                           "SIGHUP reloads the rules, and SIGTERM finishes what has begun. Any address but loopback "
                           "needs a token. TLS is left to a proxy.\n"
                           "Here --timeout is for one request, and is 10 by default. --threads is how many requests "
                           "run at once.",
                .groups = {{"Options", {kDb, kCall, kListen, kTokenFile, kReadOnly, kWatch, kLog}},
                           {"Limits on clients", {kMaxBody, kMaxConnections, kMaxBacklog, kClientTimeout}},
                           table_options(),
                           limit_options()},
                .examples = {{"Serve rules and reference facts", "jertl http pricing.jertl customer.csv --watch"},
                             {"Keep changes in a store, and each decision in a log",
                              "jertl http pricing.jertl --db shop --log decisions.jsonl"}}},
      .run = run_http,
  };
}

}  // namespace jertl::cli
