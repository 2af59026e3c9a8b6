// Outside jertl-nats, `serve` and `publish` turn the process into that program, the same command linked with libnats.
#include "tools/cli/handover.hpp"

#include "tools/cli/cluster.hpp"

namespace jertl::cli {
namespace {

constexpr Companion kNatsProgram{"jertl-nats",
                                 "that program is built along with jertl when libnats (libnats-dev) is installed"};

}  // namespace

Exit run_serve(Invocation& invocation) { return hand_over(invocation, kNatsProgram, "serve"); }
Exit run_publish(Invocation& invocation) { return hand_over(invocation, kNatsProgram, "publish"); }

}  // namespace jertl::cli
