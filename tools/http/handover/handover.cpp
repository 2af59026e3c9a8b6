// Outside jertl-http, `http` and `workbench` turn the process into that program.
#include "tools/cli/handover.hpp"

#include "tools/cli/http.hpp"

namespace jertl::cli {
namespace {

constexpr Companion kHttpProgram{
    "jertl-http", "that program is installed along with jertl, and in a checkout scripts/build builds it"};

}  // namespace

Exit run_http(Invocation& invocation) { return hand_over(invocation, kHttpProgram, "http"); }
Exit run_workbench(Invocation& invocation) { return hand_over(invocation, kHttpProgram, "workbench"); }

}  // namespace jertl::cli
