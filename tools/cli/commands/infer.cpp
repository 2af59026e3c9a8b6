// jertl infer
#include "tools/cli/one_shot.hpp"

namespace jertl::cli {
namespace {

Exit run_infer(Invocation& invocation) {
  const Operation operation = take_operation(invocation, "RULE");
  const Rule rule(operation.text, operation.options);
  return perform(invocation, rule, [&] { return print_results(invocation, rule.infer_all(), &Inference::fills); });
}

}  // namespace

Command infer_command() {
  return {
      .heading = kOneShots,
      .usage =
          {.name = "infer",
           .synopsis = "RULE",
           .summary = "Apply one rule to supplied values, and print its fills",
           .details = "RULE is `conditions --> setters`. A setter is `name := template`, or `name :+ overlay` or `name "
                      ":- overlay` for a changed copy. Exits 1 if the conditions have no match.",
           .groups = with_operation_options({kAll}),
           .examples = {{"Work out a tax",
                         R"(jertl infer 'order ~ {"total": t} --> tax := <<t * 0.2>>' --set 'order={"total": 50}')"}}},
      .run = run_infer,
  };
}

}  // namespace jertl::cli
