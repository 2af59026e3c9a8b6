// jertl lsp
#include <iostream>

#include "tools/cli/command.hpp"
#include "tools/cli/lsp/server.hpp"

namespace jertl::cli {
namespace {

constexpr Option kStdio{.name = "stdio", .help = "changes nothing; some editors pass it"};

Exit run_lsp(Invocation& invocation) {
  invocation.arguments.finish();
  return lsp::serve(std::cin, invocation.console.out()) ? Exit::done : Exit::nothing;
}

}  // namespace

Command lsp_command() {
  return {
      .heading = kUpkeep,
      .usage = {.name = "lsp",
                .summary = "Serve an editor, by the Language Server Protocol",
                .details = "An editor starts this, and talks to it on standard input and output. It gives errors and "
                           "warnings while you type, definitions, references, descriptions, completion and an "
                           "outline. Exits 1 if the editor leaves without asking for a shutdown.",
                .groups = {{"Options", {kStdio}}},
                .examples = {{"The command to give your editor for *.jertl files", "jertl lsp"}}},
      .run = run_lsp,
  };
}

}  // namespace jertl::cli
