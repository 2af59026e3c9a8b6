// What `query`, `why` and `why-not` are asked: conditions, the name of a `collate`, or the name of a kind.
#pragma once

#include <boost/json/value.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/command.hpp"

namespace jertl::cli {

/// Takes the question from the operands. It comes first, or else anywhere after a first one that is a file of rules.
std::string take_question(Arguments& arguments, std::string_view name);

// Both ask the invocation's session, print the compiler's warnings, and throw UsageError for a name that is unknown.

/// A kind's name becomes the condition that matches all its facts.
std::string conditions_of(Invocation& invocation, std::string_view question, const boost::json::object& supplied = {});
/// The bindings of each match or, for a kind's name, its facts.
std::vector<boost::json::value> matches_of(Invocation& invocation, std::string_view question,
                                           const boost::json::object& supplied = {});

}  // namespace jertl::cli
