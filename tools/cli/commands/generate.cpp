// jertl generate
#include "tools/cli/command.hpp"
#include "tools/cli/help/overview.hpp"

namespace jertl::cli {
namespace {

Exit run_generate(Invocation& invocation) {
  const std::string what = invocation.arguments.take("one of man, bash and zsh");
  invocation.arguments.finish();
  std::ostream& out = invocation.console.out();
  if (what == "man") {
    print_man_page(out);
  } else if (what == "bash") {
    print_bash_completion(out);
  } else if (what == "zsh") {
    print_zsh_completion(out);
  } else {
    throw UsageError("cannot generate `" + what + "`", "it is one of: man bash zsh");
  }
  return Exit::done;
}

}  // namespace

Command generate_command() {
  return {
      .heading = kUpkeep,
      .usage = {.name = "generate",
                .synopsis = "man | bash | zsh",
                .summary = "Print the man page, or a shell's completion script",
                .examples = {{"Complete jertl's commands in this shell", "source <(jertl generate bash)"},
                             {"Read the man page without installing it", "jertl generate man | man -l -"}}},
      .run = run_generate,
  };
}

}  // namespace jertl::cli
