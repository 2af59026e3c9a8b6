// What Tab offers at the prompt.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jertl/session.hpp"

namespace jertl::cli {

/// `typed` with its last word finished in each way that fits there: as a verb, a kind or a file. Sorted.
std::vector<std::string> completions(std::string_view typed, const Session& session);

}  // namespace jertl::cli
