// jertl backup
#include "jertl/store.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

Exit run_backup(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::string copy = arguments.take("COPY");
  arguments.finish();
  backup_store(arguments.required(kDb), copy, engine_options(arguments));
  return Exit::done;
}

}  // namespace

Command backup_command() {
  return {
      .heading = kUpkeep,
      .usage = {.name = "backup",
                .synopsis = "--db DIR COPY",
                .summary = "Copy a store, even while it is in use",
                .details = "COPY is a missing or empty folder, and becomes a store that holds the last transaction. A "
                           "store that fails its checksums is not copied.",
                .groups = {{"Options", {kDb}}, limit_options()},
                .examples = {{"Copy a store", "jertl backup --db shop backups/monday"}}},
      .run = run_backup,
  };
}

}  // namespace jertl::cli
