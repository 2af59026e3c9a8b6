// jertl transform
#include "tools/cli/one_shot.hpp"

namespace jertl::cli {
namespace {

constexpr Option kKeep{.name = "keep",
                       .help = "pass what does not match through, and exit 0; with --at, the whole document"};

Exit run_transform(Invocation& invocation) {
  const Operation operation = take_operation(invocation, "TRANSFORM");
  TextJob job = take_text_job(invocation);
  job.edit = invocation.arguments.has(kKeep);
  const Transformer transformer(operation.text, operation.options);
  const Exit exit =
      perform(invocation, transformer, [&] { return transformer.transform_text(job, invocation.console.out()); });
  return job.edit ? Exit::done : exit;
}

}  // namespace

Command transform_command() {
  return {
      .heading = kOneShots,
      .usage = {.name = "transform",
                .synopsis = "TRANSFORM [FILE...]",
                .summary = "Reshape each JSON value that matches a pattern",
                .details =
                    "TRANSFORM is `pattern --> template`. Reads a stream of JSON values from the files, or from "
                    "standard input, and prints the filled template for each one that matches. Exits 1 if none does.",
                .groups = with_operation_options({kAll, kAt, kKeep, kTraceMatcher}),
                .examples = {{"Swap two elements", "echo '[1, 2]' | jertl transform '[a, b] --> [b, a]'"},
                             {"Edit a key at any depth, and keep the rest",
                              R"(jertl transform --at ..password --keep '_ --> "***"' config.json)"}}},
      .run = run_transform,
  };
}

}  // namespace jertl::cli
