// --set and --bindings: variables that the user supplies.
#pragma once

#include <boost/json/value.hpp>

#include "tools/cli/command.hpp"

namespace jertl::cli {

inline constexpr Option kSet{.name = "set", .value = "NAME=JSON", .help = "supply a variable", .repeats = true};
inline constexpr Option kBindings{
    .name = "bindings", .value = "FILE", .help = "supply the variables of a JSON object", .repeats = true};

/// Those of the files, then those of --set; a later value replaces an earlier one.
boost::json::object supplied_bindings(const Arguments& arguments);

}  // namespace jertl::cli
