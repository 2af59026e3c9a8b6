// jertl stream
#include "engine/bridge/stream_answer.hpp"
#include "jertl/json.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {
namespace {

void print_refusal(std::ostream& out, const Error& error) { out << tooling::refusal_json(error.what()) << std::endl; }

/// Ctrl-C waits for the answer to a transaction that is committed. A store that fails ends the stream.
void answer_line(Invocation& invocation, std::string_view line, const Location& place,
                 const std::vector<std::string>& kinds) {
  Session& session = *invocation.session;
  std::ostream& out = invocation.console.out();
  const CancelOnInterruption cancelling(session);
  try {
    session.stage_json(line, place);
    const Changes changes = session.run();
    invocation.console.owe_output(invocation.arguments.has(kDb));
    out << changes.to_json(kinds) << std::endl;
    invocation.console.owe_output(false);
    if (!changes.warnings().empty() && engine_options(invocation.arguments).warnings != WarningMode::each)
      invocation.console.report(changes.warnings());
  } catch (const StoreError& error) {
    print_refusal(out, error);
    throw;
  } catch (const Error& error) {
    print_refusal(out, error);
  }
}

Exit run_stream(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  std::optional<Rules> rules;
  if (arguments.has_operand() || !arguments.has(kDb))
    rules = load_rules(invocation, arguments.take("RULES or --db DIR"));
  arguments.finish();
  open_session(invocation, rules);
  start_reports(invocation);
  commit(invocation, MoreFacts::may_come);
  invocation.session->on_progress({});

  const std::vector<std::string> kinds = answered_kinds(invocation);
  Location place{.file = "<stdin>", .line = 0, .column = 1};
  const auto take_line = [&](std::string_view line) {
    ++place.line;
    if (line.find_first_not_of(" \t") != std::string_view::npos) answer_line(invocation, line, place, kinds);
    return !interruption_status();
  };
  read_lines("-", take_line, engine_options(arguments).limits);
  finish_reports(invocation);
  return Exit::done;
}

}  // namespace

Command stream_command() {
  return {
      .heading = kRunning,
      .usage =
          {.name = "stream",
           .synopsis = "[RULES] [--db DIR]",
           .summary = "Make a transaction of each input line, and answer with what changed",
           .details =
               R"(A line is {"remove": [ENVELOPE...], "drop": [CALL...], "add": [ENVELOPE...], "call": [CALL...]}, each part optional, applied in that order. )"
               R"(An envelope is {"kind": K, "value": V} with an optional "key", and a call is {"ruleset": R, "args": [...]}. Empty lines are skipped. )"
               R"(With "refresh": [NAME...], a line also reads those attached tables again.)"
               "\n"
               R"(The answer is {"added": [...], "removed": [...]}, once the commit is on disk, or {"error": {"message": ...}} after a rollback. With --warnings each, an answer also lists its "warnings". Without RULES, the store supplies them.)",
           .groups = {{"Options", {kDb, kShow}}, report_options(), attach_options(), limit_options()},
           .examples = {{"Add one fact, and see what follows",
                         R"(echo '{"add": [{"kind": "order", "value": {"id": 7}}]}' | jertl stream pricing.jertl)"},
                        {"Watch one kind of a store", "tail -f changes.jsonl | jertl stream --db shop --show alert"}}},
      .run = run_stream,
  };
}

}  // namespace jertl::cli
