// Sorts the words of a command line into options and operands.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "tools/console/usage.hpp"

namespace jertl::console {

struct ParsedWords {
  std::vector<std::vector<std::string>> values;  ///< For each option, an entry for each time that it was given.
  std::vector<std::string> operands;
  std::vector<std::string> unknown_options;
};

/// Throws UsageError when an option lacks its value, or a flag has one.
ParsedWords parse_words(std::span<const Option> options, std::span<const std::string> words);

}  // namespace jertl::console
