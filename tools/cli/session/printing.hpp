// --show and --format: which facts are printed, and how.
#pragma once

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

/// The kinds of --show, or else `usual`. Warns of each that neither the session nor its rules know.
std::vector<std::string> chosen_kinds(Invocation& invocation, const std::vector<std::string>& usual);

}  // namespace jertl::cli
