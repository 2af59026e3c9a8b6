// jertl fill
#include "tools/cli/one_shot.hpp"

namespace jertl::cli {
namespace {

Exit run_fill(Invocation& invocation) {
  const Operation operation = take_operation(invocation, "TEMPLATE");
  const Filler filler(operation.text, operation.options);
  return perform(invocation, filler, [&] {
    invocation.console.out() << to_json(filler.fill(), operation.options.options.limits) << '\n';
    return 1;
  });
}

}  // namespace

Command fill_command() {
  return {
      .heading = kOneShots,
      .usage = {.name = "fill",
                .synopsis = "TEMPLATE",
                .summary = "Fill a template with supplied variables",
                .details = "Puts the value of each variable and of each `<<expression>>` in its place.",
                .groups = with_operation_options({}),
                .examples = {{"Splice an array", R"(jertl fill '{"tags": [0, *more]}' --set 'more=[1, 2]')"},
                             {"Work out an expression", "jertl fill '<<19.99 * 3>>'"}}},
      .run = run_fill,
  };
}

}  // namespace jertl::cli
