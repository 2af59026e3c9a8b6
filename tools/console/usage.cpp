// Small readings of a usage table.
#include "tools/console/usage.hpp"

#include <algorithm>

namespace jertl::console {

std::vector<Option> all_options(const Usage& usage) {
  std::vector<Option> options;
  for (const OptionGroup& group : usage.groups)
    options.insert(options.end(), group.options.begin(), group.options.end());
  options.push_back(kHelp);
  return options;
}

std::string spelling(const Option& option) { return std::string("--").append(option.name); }

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (end > 0) parts.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

}  // namespace jertl::console
