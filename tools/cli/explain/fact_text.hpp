// How traces and explanations spell facts, values and places.
#pragma once

#include <boost/json/object.hpp>
#include <string>

#include "jertl/changes.hpp"
#include "jertl/options.hpp"

namespace jertl::cli {

/// `kind value`, `key@kind value`, or `O=O=O ruleset arguments`.
std::string fact_text(const Fact& fact, const Limits& limits);
boost::json::object envelope_of(const Fact& fact);
/// `x = 1, y = "a"`
std::string bindings_text(const boost::json::object& bindings, const Limits& limits);
/// `file:line`
std::string place_text(const Location& location);
/// Cut off with "..." past a couple of lines.
std::string clipped(std::string text);

}  // namespace jertl::cli
