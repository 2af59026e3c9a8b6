// The options of `http` and `workbench`. Their work is in tools/http, which only jertl-http links.
#pragma once

#include "tools/cli/command.hpp"

namespace jertl::cli {

inline constexpr Option kListen{"listen", "HOST:PORT", "127.0.0.1:8181 by default; port 0 is any that is free"};
inline constexpr Option kTokenFile{"token-file", "FILE",
                                   "the bearer token that requests need; $JERTL_TOKEN by default"};
inline constexpr Option kReadOnly{.name = "read-only", .help = "refuse changes"};
inline constexpr Option kWatch{.name = "watch", .help = "reload the rules when one of their files changes"};
inline constexpr Option kLog{"log", "FILE", "append each decision, as a JSON line"};
inline constexpr Option kMaxBody{"max-body", "SIZE", "the body of a request; 4M by default"};
inline constexpr Option kMaxConnections{"max-connections", "N", "connections at one time; 512 by default"};
inline constexpr Option kMaxBacklog{"max-backlog", "SIZE", "events that wait for one reader; 8M by default"};
inline constexpr Option kClientTimeout{"client-timeout", "SECONDS",
                                       "to send a request, to take a response, or to stay idle; 30 by default"};
inline constexpr Option kPort{"port", "N", "the port on 127.0.0.1; any that is free by default"};

Exit run_http(Invocation& invocation);
Exit run_workbench(Invocation& invocation);

}  // namespace jertl::cli
