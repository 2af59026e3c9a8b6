// jertl publish
#include "tools/cli/cluster.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/loading.hpp"

namespace jertl::cli {

Command publish_command() {
  return {
      .heading = kRunning,
      .usage = {.name = "publish",
                .synopsis = "--name APP --partitions N --by FIELD FACTS...",
                .summary = "Send facts to the partitions that `jertl serve` runs",
                .details = "A fact goes to the partition that the CRC-32 of its FIELD gives, modulo N, and a fact "
                           "without that field goes to all. FACTS is FILE or KIND=FILE, as for `jertl run`. Nothing is "
                           "sent until all are read. Credentials and TLS are as for `jertl serve`.",
                .groups = {{"Options", {kNats, kAppName, kPartitions, kRouteBy, kFactsInMessage, kReplicas}},
                           table_options(),
                           limit_options()},
                .examples = {{"Split the orders by customer, and give every partition the prices",
                              "jertl publish --name shop --partitions 3 --by customer price.csv order.csv"}}},
      .run = run_publish,
  };
}

}  // namespace jertl::cli
