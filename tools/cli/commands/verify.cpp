// jertl verify
#include "jertl/store.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

Exit run_verify(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  arguments.finish();
  verify_store(arguments.required(kDb), engine_options(arguments), rules_options(arguments));
  invocation.console.err() << "the store is sound" << std::endl;
  return Exit::done;
}

}  // namespace

Command verify_command() {
  return {
      .heading = kUpkeep,
      .usage =
          {.name = "verify",
           .synopsis = "--db DIR",
           .summary = "Check a store from end to end",
           .details =
               "Checks every checksum and index, and that the derived facts are those that the rules derive afresh "
               "from the given ones. Exits 4 if they are not. It changes nothing, and writers may go on meanwhile.",
           .groups = {{"Options", {kDb}}, limit_options()},
           .examples = {{"Check a store", "jertl verify --db shop"}}},
      .run = run_verify,
  };
}

}  // namespace jertl::cli
