// How traces and explanations spell facts, values and places.
#pragma once

#include <boost/json/object.hpp>
#include <string>

#include "jertl/changes.hpp"

namespace jertl::engine::explain {

/// Compact JSON, however deep the session's limit let the value be.
std::string json_text(const boost::json::value& value);
/// `kind value`, `key@kind value`, or `O=O=O ruleset arguments`.
std::string fact_text(const Fact& fact);
boost::json::object envelope_of(const Fact& fact);
/// `x = 1, y = "a"`
std::string bindings_text(const boost::json::object& bindings);
/// `file:line`
std::string place_text(const Location& location);
/// Cut off with "..." past a couple of lines.
std::string clipped(std::string text);

}  // namespace jertl::engine::explain
