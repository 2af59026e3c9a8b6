// jertl match
#include "tools/cli/one_shot.hpp"

namespace jertl::cli {
namespace {

constexpr Option kDrop{.name = "drop", .help = "write the input back without the values that match, and exit 0"};

Exit run_match(Invocation& invocation) {
  invocation.arguments.exclude(kDrop, kAll);
  const Operation operation = take_operation(invocation, "PATTERN");
  TextJob job = take_text_job(invocation);
  job.edit = invocation.arguments.has(kDrop);
  const Matcher matcher(operation.text, operation.options);
  const Exit exit = perform(invocation, matcher, [&] { return matcher.match_text(job, invocation.console.out()); });
  return job.edit ? Exit::done : exit;
}

}  // namespace

Command match_command() {
  return {
      .heading = kOneShots,
      .usage = {.name = "match",
                .synopsis = "PATTERN [FILE...]",
                .summary = "Print the bindings of each JSON value that matches a pattern",
                .details = "Reads a stream of JSON values from the files, or from standard input, and matches each one "
                           "whole. Exits 1 if none matches.",
                .groups = with_operation_options({kAll, kAt, kDrop, kTraceMatcher}),
                .examples = {{"Pick fields from the records that pass a test",
                              R"(jertl match '{"id": id, "total": <<@ > 100>>}' orders.jsonl)"},
                             {"Find every way to match", "echo '[1, 2, 3]' | jertl match --all '[*_, x, *_]'"},
                             {"Remove elements from a document of any size",
                              R"(jertl match --at '.items[]' --drop '{"state": "old"}' big.json)"}}},
      .run = run_match,
  };
}

}  // namespace jertl::cli
