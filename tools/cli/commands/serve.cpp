// jertl serve
#include "tools/cli/cluster.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"

namespace jertl::cli {

Command serve_command() {
  return {
      .heading = kRunning,
      .usage =
          {.name = "serve",
           .synopsis = "[RULES] --db DIR --name APP --partition P",
           .summary = "Run one partition of an application on NATS JetStream",
           .details =
               "Each message on the subject APP.in.P is a line of `jertl stream`. It takes effect exactly once, and "
               R"(gets one answer on APP.out.P, whose "message" is its number. Without RULES, the store supplies them.)"
               "\n"
               "The worker waits while the server is away, and ends cleanly on SIGTERM. Credentials come from "
               "NATS_USER and NATS_PASSWORD, NATS_TOKEN, or the file NATS_CREDS. TLS uses the files NATS_CA, "
               "NATS_CERT and NATS_KEY.",
           .groups = {{"Options", {kDb, kNats, kAppName, kPartition, kReplicas, kShow}}, limit_options()},
           .examples =
               {{"Serve the first partition", "jertl serve shop.jertl --db shop-0 --name shop --partition 0"},
                {"Use a cluster, and answer only with alerts",
                 "jertl serve --db shop-1 --nats n1,n2,n3 --replicas 3 --name shop --partition 1 --show alert"}}},
      .run = run_serve,
  };
}

}  // namespace jertl::cli
