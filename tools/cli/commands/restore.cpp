// jertl restore
#include "jertl/store.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

Exit run_restore(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::string dump = arguments.has_operand() ? arguments.take("DUMP") : "-";
  arguments.finish();
  restore_store(arguments.required(kDb), dump, engine_options(arguments));
  return Exit::done;
}

}  // namespace

Command restore_command() {
  return {
      .heading = kUpkeep,
      .usage = {.name = "restore",
                .synopsis = "--db DIR [DUMP]",
                .summary = "Make a store from a dump",
                .details = "DUMP is what `jertl dump` printed, and is standard input if it is left out. DIR must be "
                           "missing or empty. A dump that is cut short or has been changed makes nothing.",
                .groups = {{"Options", {kDb}}, limit_options()},
                .examples = {{"Restore a compressed dump", "gunzip < shop.jsonl.gz | jertl restore --db shop"},
                             {"Shrink a store that once held far more",
                              "jertl dump --db shop | jertl restore --db smaller"}}},
      .run = run_restore,
  };
}

}  // namespace jertl::cli
