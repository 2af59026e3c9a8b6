// jertl collate
#include "tools/cli/one_shot.hpp"

namespace jertl::cli {
namespace {

Exit run_collate(Invocation& invocation) {
  const Operation operation = take_operation(invocation, "CONDITIONS");
  const Collator collator(operation.text, operation.options);
  return perform(invocation, collator,
                 [&] { return print_results(invocation, collator.collate_all(), &Collation::bindings); });
}

}  // namespace

Command collate_command() {
  return {
      .heading = kOneShots,
      .usage =
          {.name = "collate",
           .synopsis = "CONDITIONS",
           .summary = "Match conditions across supplied values, and print the bindings",
           .details = "Each condition is `name ~ pattern`, where --set, --bindings or an earlier condition binds the "
                      "name. Exits 1 if there is no match.",
           .groups = with_operation_options({kAll}),
           .examples = {{"Find what two arrays share",
                         "jertl collate --all 'a ~ [*_, x, *_]  b ~ [*_, x, *_]' --set 'a=[1, 2]' --set 'b=[2, 3]'"}}},
      .run = run_collate,
  };
}

}  // namespace jertl::cli
