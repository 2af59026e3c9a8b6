// Reads --show and --format.
#include "tools/cli/session/printing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "jertl/json.hpp"
#include "jertl/session.hpp"
#include "tools/cli/limits.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

/// Tables are written from facts, so the matches become the facts of a session of their own.
void print_as_table(Invocation& invocation, const std::vector<boost::json::value>& matches, Format format) {
  Session sheet(Rules(), Options{.limits = printing_limits(invocation.arguments)});
  for (const boost::json::value& match : matches) sheet.add("matches", match);
  sheet.run();
  write_facts(invocation.console.out(), sheet, format, {"matches"});
}

}  // namespace

Format chosen_format(Invocation& invocation) {
  const std::map<std::string, Format> formats = {{"jsonl", Format::jsonl},   {"table", Format::table},
                                                 {"values", Format::values}, {"json", Format::json},
                                                 {"csv", Format::csv},       {"count", Format::count}};
  return formats.at(
      invocation.arguments.value(kFormat).value_or(invocation.console.out().is_terminal() ? "table" : "jsonl"));
}

void write_facts(console::Channel& out, const Session& session, Format format, const std::vector<std::string>& kinds,
                 bool only_given) {
  if (const auto screen = out.screen(); screen && format == Format::table) {
    out.width(static_cast<std::streamsize>(screen->columns));
  }
  only_given ? session.write_given(out, format, kinds) : session.write(out, format, kinds);
}

void warn_of_unknown_kinds(Invocation& invocation, const std::vector<std::string>& kinds) {
  std::vector<std::string> known = invocation.session->kinds();
  for (std::string& kind : invocation.session->rules().kinds()) known.push_back(std::move(kind));
  for (const std::string& kind : kinds) {
    if (kind == "*" || std::ranges::find(known, kind) != known.end()) continue;
    invocation.console.warn(fmt::format("no fact and no rule has the kind `{}`", kind),
                            console::did_you_mean(kind, known));
  }
}

std::vector<std::string> chosen_kinds(Invocation& invocation, const std::vector<std::string>& usual) {
  if (!invocation.arguments.has(kShow)) return usual;
  std::vector<std::string> kinds = invocation.arguments.values(kShow);
  warn_of_unknown_kinds(invocation, kinds);
  return kinds;
}

std::vector<std::string> answered_kinds(Invocation& invocation) {
  std::vector<std::string> kinds = chosen_kinds(invocation, {});
  if (std::ranges::find(kinds, "*") != kinds.end()) kinds.clear();
  return kinds;
}

void print_matches(Invocation& invocation, const std::vector<boost::json::value>& matches) {
  if (const Format format = chosen_format(invocation); format != Format::jsonl) {
    print_as_table(invocation, matches, format);
  } else {
    const Limits limits = printing_limits(invocation.arguments);
    for (const boost::json::value& match : matches) invocation.console.out() << to_json(match, limits) << '\n';
  }
}

}  // namespace jertl::cli
