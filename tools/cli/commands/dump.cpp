// jertl dump
#include "jertl/store.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

Exit run_dump(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  arguments.finish();
  dump_store(arguments.required(kDb), invocation.console.out(), engine_options(arguments));
  return Exit::done;
}

}  // namespace

Command dump_command() {
  return {
      .heading = kUpkeep,
      .usage = {.name = "dump",
                .synopsis = "--db DIR",
                .summary = "Print all that a store holds, as text",
                .details = "Facts, rules, recency and what has fired, as JSON Lines that `jertl restore` reads on any "
                           "machine. For the facts alone, use `jertl facts`.",
                .groups = {{"Options", {kDb}}, limit_options()},
                .examples = {{"Keep a store as compressed text", "jertl dump --db shop | gzip > shop.jsonl.gz"}}},
      .run = run_dump,
  };
}

}  // namespace jertl::cli
