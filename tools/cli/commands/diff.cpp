// jertl diff
#include <boost/json/object.hpp>
#include <set>
#include <sstream>

#include "engine/api/tooling.hpp"
#include "jertl/json.hpp"
#include "tools/cli/diff/difference_text.hpp"
#include "tools/cli/diff/spool.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/transaction.hpp"

namespace jertl::cli {
namespace {

constexpr Option kDiffShow{.name = "show", .value = "KIND", .help = "compare this kind; '*' is all", .repeats = true};
constexpr Option kDiffFormat{.name = "format",
                             .value = "FORMAT",
                             .help = "lines for people, a JSON line for each difference, or one object of counts",
                             .choices = "text jsonl count"};

/// One version of the rules, after its run.
struct Version {
  Rules rules;
  std::shared_ptr<Session> session;

  /// With the keys that came with them.
  std::vector<Fact> facts(const std::string& kind, const Limits& limits) const {
    std::stringstream envelopes;
    session->write(envelopes, Format::jsonl, {kind});
    std::vector<Fact> found;
    for (std::string line; std::getline(envelopes, line);) {
      boost::json::value envelope = parse_json(line, "<facts>", limits);
      found.push_back({kind, std::move(envelope.as_object().at("value"))});
      if (const boost::json::value* key = envelope.as_object().if_contains("key")) found.back().key = *key;
    }
    return found;
  }
};

/// Gives the kinds to compare.
std::set<std::string> run_versions(Invocation& invocation, const Inputs& inputs, Version& before, Version& after) {
  std::set<std::string> results;
  std::set<std::string> known;
  for (Version* version : {&before, &after}) {
    const Session& session = open_session(invocation, version->rules);
    RecordCounts records;
    stage_inputs(invocation, inputs, Staging::add, &records);
    if (records.contains(Spool::kStandardInput)) throw UsageError("standard input needs a kind", "write KIND=-");
    for (const std::string& kind : commit(invocation).result_kinds()) results.insert(kind);
    for (const std::string& kind : session.kinds()) known.insert(kind);
    version->session = invocation.session;
  }
  if (!invocation.arguments.has(kDiffShow)) return results;
  std::set<std::string> shown;
  for (const std::string& kind : invocation.arguments.values(kDiffShow)) {
    if (kind == "*") return known;
    if (!known.contains(kind) && !results.contains(kind)) warn_of_unknown_kinds(invocation, {kind});
    shown.insert(kind);
  }
  return shown;
}

Exit run_diff(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::string old_file = arguments.take("OLD");
  const std::string new_file = arguments.take("NEW");
  const Inputs inputs = take_inputs(arguments);
  Version before{load_rules(invocation, old_file)};
  Version after{load_rules(invocation, new_file)};
  const std::set<std::string> kinds = run_versions(invocation, Spool().rereadable(inputs), before, after);

  const Limits limits = printing_limits(arguments);
  const std::string format = arguments.value(kDiffFormat).value_or("text");
  console::Channel& out = invocation.console.out();
  std::string summary;
  boost::json::object counts;
  bool differs = false;
  for (const std::string& kind : kinds) {
    std::vector<std::string> key = tooling::key_fields(after.rules, kind);
    if (key.empty()) key = tooling::key_fields(before.rules, kind);
    const Comparison found = compare_facts(before.facts(kind, limits), after.facts(kind, limits), key, limits);
    differs = differs || !found.differences.empty();
    if (format == "text") print_differences(out, found, limits);
    if (format == "jsonl") print_differences_as_json(out, found, limits);
    summary += describe_comparison(kind, found) + '\n';
    counts[kind] = {{"appear", found.appear}, {"go", found.go}, {"change", found.change}, {"stay", found.stay}};
  }
  if (format == "count") {
    out << to_json(counts) << '\n';
  } else {
    (format == "text" && differs ? out : invocation.console.err()) << summary << std::flush;
  }
  return differs ? Exit::nothing : Exit::done;
}

}  // namespace

Command diff_command() {
  return {
      .heading = kInspecting,
      .usage =
          {.name = "diff",
           .synopsis = "OLD NEW [FACTS...]",
           .summary = "Show which conclusions appear, go or change between two versions of the rules",
           .details = "Runs each version on the facts, and compares the kinds that `run` would print for either. "
                      "A fact changes if its key stays; in a kind without keys, a field that tells all the facts "
                      "apart serves as one. Exits 1 if anything differs.",
           .groups = {{"Options", {kCall, kDiffShow, kDiffFormat}}, table_options(), attach_options(), limit_options()},
           .examples =
               {{"See what a new price list would do to last month's orders",
                 "jertl diff pricing.jertl draft/pricing.jertl order=march.csv"},
                {"Only count the invoices that it touches",
                 "jertl diff pricing.jertl draft/pricing.jertl order=march.csv --show invoice --format count"}}},
      .run = run_diff,
  };
}

}  // namespace jertl::cli
