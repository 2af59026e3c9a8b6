// --show and --format: which facts are printed, and how.
#pragma once

#include <boost/json/value.hpp>
#include <string>
#include <vector>

#include "jertl/files.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {

inline constexpr Option kShow{.name = "show", .value = "KIND", .help = "print this kind; '*' is all", .repeats = true};
inline constexpr Option kFormat{.name = "format",
                                .value = "FORMAT",
                                .help = "a table on a terminal by default, and jsonl elsewhere",
                                .choices = "jsonl table values json csv count"};

Format chosen_format(Invocation& invocation);
/// Session::write() or write_given(), with tables that fit the terminal.
void write_facts(console::Channel& out, const Session& session, Format format, const std::vector<std::string>& kinds,
                 bool only_given = false);

/// Warns of each that neither the session nor its rules know.
void warn_of_unknown_kinds(Invocation& invocation, const std::vector<std::string>& kinds);
/// The kinds of --show, with those warnings, or else `usual`.
std::vector<std::string> chosen_kinds(Invocation& invocation, const std::vector<std::string>& usual);
/// The same for Changes::to_json(), to which no kinds mean all.
std::vector<std::string> answered_kinds(Invocation& invocation);

/// Prints what a query found, in the chosen format.
void print_matches(Invocation& invocation, const std::vector<boost::json::value>& matches);

}  // namespace jertl::cli
