// The options of `serve` and `publish`. Their work is in tools/cluster, where each of two programs has its own version.
#pragma once

#include "tools/cli/command.hpp"

namespace jertl::cli {

inline constexpr Option kNats{"nats", "URL",
                              "the servers, parted by commas; $NATS_URL or nats://127.0.0.1:4222 by default"};
inline constexpr Option kAppName{"name", "APP", "the application, which names the streams APP_in and APP_out"};
inline constexpr Option kReplicas{"replicas", "N", "copies of each stream, if it has to be made; 1 by default"};
inline constexpr Option kPartition{"partition", "P", "the partition to serve, from 0"};
inline constexpr Option kPartitions{"partitions", "N", "how many partitions there are"};
inline constexpr Option kRouteBy{"by", "FIELD", "the field whose value chooses a fact's partition"};
inline constexpr Option kFactsInMessage{"batch", "N",
                                        "facts in one message, which succeed or fail together; 1 by default"};

Exit run_serve(Invocation& invocation);
Exit run_publish(Invocation& invocation);

}  // namespace jertl::cli
