// jertl repl
#include "tools/cli/repl/repl.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "jertl/json.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/repl/completions.hpp"
#include "tools/cli/repl/entries.hpp"
#include "tools/cli/repl/line_editor.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {
namespace {

constexpr int kCtrlCStatus = 128 + SIGINT;

/// In memory, a file with errors is reported and can be mended from the prompt. A store must not take part of a start.
Exit start_repl(Invocation& invocation, const std::string& rules_file, const Inputs& inputs) {
  const bool is_stored = invocation.arguments.has(kDb);
  const auto attempt = [&](const std::function<void()>& work) {
    const auto step = [&] {
      work();
      return Exit::done;
    };
    return is_stored ? step() : invocation.console.attempt(step);
  };
  std::optional<Rules> rules = is_stored ? std::nullopt : std::optional(Rules());
  const Exit compiled = rules_file.empty() ? Exit::done : attempt([&] { rules = load_rules(invocation, rules_file); });
  Session& session = open_session(invocation, rules);
  const Exit loaded = attempt([&] {
    const std::vector<std::string> summary = stage_inputs(invocation, inputs, Staging::add);
    commit(invocation, MoreFacts::may_come);
    for (const std::string& line : summary) invocation.console.err().paint(console::Style::dim, line) << std::endl;
  });
  if (loaded != Exit::done) session.reset();
  session.on_progress({});
  return std::max(compiled, loaded);
}

Exit obey_entry(Invocation& invocation, Repl& repl, const Entry& entry) {
  const CancelOnInterruption cancelling(*invocation.session, 0);
  return invocation.console.attempt([&] {
    repl.obey(entry.text);
    return Exit::done;
  });
}

bool goes_on(Invocation& invocation, const Repl& repl) {
  return !repl.has_quit() && !interruption_status() && invocation.console.out().good();
}

/// A Ctrl-C that came while the session was idle would cancel the next line, so an empty question takes it.
void get_over_ctrl_c(const Session& session) {
  try {
    session.query("<<true>>");
  } catch (const RunError&) {
    // This is the cancellation.
  }
  forget_interruption();
}

Exit converse(Invocation& invocation, Repl& repl) {
  const Session& session = *invocation.session;
  invocation.console.err().paint(console::Style::dim, "`help` lists what you can type, and Ctrl-D leaves") << std::endl;
  LineEditor editor([&](std::string_view typed) { return completions(typed, session); });
  EntryReader entries;
  while (goes_on(invocation, repl) && !editor.has_ended()) {
    const std::optional<std::string> line = editor.read(entries.is_open() ? "  ...> " : "jertl> ");
    if (!line) {
      entries.close();
      continue;
    }
    for (const Entry& entry : entries.take(*line)) {
      obey_entry(invocation, repl, entry);
      if (interruption_status() == kCtrlCStatus) get_over_ctrl_c(session);
    }
  }
  return Exit::done;
}

/// Gives the worst exit code of any entry.
Exit follow_script(Invocation& invocation, Repl& repl) {
  Exit worst = Exit::done;
  EntryReader entries;
  const auto take_line = [&](std::string_view line) {
    for (const Entry& entry : entries.take(line)) {
      if (!goes_on(invocation, repl)) break;
      const Exit exit = obey_entry(invocation, repl, entry);
      if (exit != Exit::done && exit != Exit::pipe_closed) {
        invocation.console.err() << "   = in line " << entry.line << " of the input" << std::endl;
      }
      worst = std::max(worst, exit);
    }
    return goes_on(invocation, repl);
  };
  read_lines("-", take_line, engine_options(invocation.arguments).limits);
  take_line("");
  return worst;
}

Exit run_repl(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::string rules_file = arguments.has_operand() ? arguments.take("RULES") : "";
  const Inputs inputs = take_inputs(arguments);
  if (rules_file == "-" || std::ranges::count(inputs.facts, "-", &FactFile::path) > 0 ||
      std::ranges::count(inputs.calls, "-", &CallFile::path) > 0) {
    throw UsageError("standard input holds what is typed, so rules and facts must be in files");
  }
  const Exit started = start_repl(invocation, rules_file, inputs);
  invocation.console.point_to_help("help");
  Repl repl(invocation, rules_file);
  const bool is_typed = isatty(STDIN_FILENO) != 0 && invocation.console.err().is_terminal();
  return is_typed ? converse(invocation, repl) : std::max(started, follow_script(invocation, repl));
}

}  // namespace

Command repl_command() {
  return {
      .heading = kRunning,
      .usage = {.name = "repl",
                .synopsis = "[RULES [FACTS...]] [--db DIR]",
                .summary = "Type facts, rules and expressions, and see what follows",
                .details =
                    "A line adds or removes a fact, declares a rule, asks `query`, `why` or `why-not`, or says `undo`; "
                    "`help` lists them all. Each change is one transaction, and prints what it added and "
                    "removed. Tab completes, the arrows recall earlier lines, and Ctrl-C rolls back a long run."
                    "\n"
                    "Lines may also be piped in. One that fails changes nothing, the rest are still obeyed, and "
                    "the exit code is the highest of any.",
                .groups = {{"Options", {kDb, kCall}}, table_options(), limit_options()},
                .examples = {{"Try rules on some facts, in memory", "jertl repl shop.jertl shop.json"},
                             {"Work on a store, with its own rules", "jertl repl --db shop"}}},
      .run = run_repl,
  };
}

}  // namespace jertl::cli
