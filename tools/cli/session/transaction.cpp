// Runs a transaction, and reports its progress, profile and summary.
#include "tools/cli/session/transaction.hpp"

#include <fmt/core.h>

#include <chrono>

#include "engine/api/tooling.hpp"
#include "jertl/session.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/summary.hpp"
#include "tools/cli/session/trace.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

using Clock = std::chrono::steady_clock;
using console::counted;
using console::with_commas;

constexpr Option kQuiet{.name = "quiet", .help = "print no summary and no progress", .letter = 'q'};
constexpr Option kTrace{.name = "trace", .help = "tell each firing of an action rule, with its facts and changes"};
constexpr Option kTraceFormat{.name = "trace-format",
                              .value = "FORMAT",
                              .help = "trace for people, or as JSON Lines without the summary",
                              .choices = "text jsonl"};
constexpr Option kProfile{.name = "profile", .help = "show each rule's time, rows tried and rows kept"};

constexpr std::chrono::milliseconds kProgressInterval{200};

bool traces_json(const Arguments& arguments) { return arguments.value(kTraceFormat) == "jsonl"; }

double seconds_since(Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); }

void show_progress(Session& session, console::Channel& err) {
  const Clock::time_point start = Clock::now();
  session.on_progress([&err, start, shown = start](const Progress& progress) mutable {
    if (Clock::now() - shown < kProgressInterval) return;
    shown = Clock::now();
    err.show_status(fmt::format("{} after {}, {:.1f} s", counted(progress.facts, "fact"),
                                counted(progress.steps, "step"), seconds_since(start)));
  });
}

/// A run that is stopped is the one whose profile is wanted most.
Changes commit_or_report(Invocation& invocation) {
  try {
    return commit(invocation);
  } catch (const RunError&) {
    invocation.console.err().show_status("");
    finish_reports(invocation);
    throw;
  }
}

}  // namespace

OptionGroup report_options() { return {"Reports on standard error", {kQuiet, kTrace, kTraceFormat, kProfile}}; }

void start_reports(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  if (arguments.has(kProfile)) invocation.session->start_profile();
  if (arguments.has(kTrace) || arguments.has(kTraceFormat)) {
    const auto print = traces_json(arguments) ? print_firing_as_json : print_firing;
    invocation.session->on_firing(
        [print, &err = invocation.console.err()](const Firing& firing) { print(err, firing); });
  }
}

void finish_reports(Invocation& invocation) {
  if (!invocation.arguments.has(kProfile)) return;
  console::Channel& err = invocation.console.err();
  err.paint(console::Style::bold, fmt::format("{:>9} {:>15} {:>15}  rule\n", "seconds", "rows tried", "rows kept"));
  for (const RuleProfile& cost : invocation.session->profile()) {
    err << fmt::format("{:>9.3f} {:>15} {:>15}  {}\n", cost.seconds, with_commas(cost.rows_tried),
                       with_commas(cost.rows_kept), cost.rule);
  }
  err.flush();
}

Changes commit(Invocation& invocation, MoreFacts more) {
  Session& session = *invocation.session;
  console::Channel& err = invocation.console.err();
  if (err.is_terminal() && !invocation.arguments.has(kQuiet)) show_progress(session, err);
  if (more == MoreFacts::may_come) tooling::expect_more_facts(session);
  const CancelOnInterruption cancelling(session);
  Changes changes = session.run();
  err.show_status("");
  invocation.console.report(changes.warnings());
  return changes;
}

Changes transact(Invocation& invocation, const Inputs& inputs, Staging staging) {
  const Clock::time_point start = Clock::now();
  const bool summarises = !invocation.arguments.has(kQuiet) && !traces_json(invocation.arguments);
  console::Channel& err = invocation.console.err();
  start_reports(invocation);
  const Session& session = *invocation.session;
  const RecordCounts before = summarises ? kind_sizes(session) : RecordCounts();
  RecordCounts records;
  for (const std::string& line : stage_inputs(invocation, inputs, staging, &records)) {
    if (summarises) err.paint(console::Style::dim, line) << std::endl;
  }
  Changes changes = commit_or_report(invocation);
  invocation.console.owe_output(invocation.arguments.has(kDb));
  finish_reports(invocation);
  if (summarises) {
    const std::string summary = summary_of(session, changes, before, records, staging);
    err.paint(console::Style::dim, fmt::format("{}; {:.2f} s", summary, seconds_since(start))) << std::endl;
  }
  return changes;
}

}  // namespace jertl::cli
