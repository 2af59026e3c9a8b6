// Reads supplied variables.
#include "tools/cli/bindings.hpp"

#include <fmt/core.h>

#include "jertl/json.hpp"
#include "tools/cli/limits.hpp"

namespace jertl::cli {
namespace {

boost::json::value set_value(const std::string& name, const std::string& text, const Limits& limits) {
  try {
    return parse_json(text, "--set " + name, limits);
  } catch (const InputError&) {
    if (text.find_first_of("[]{}\"'") != std::string::npos || text.find_first_of("-0123456789") == 0) throw;
    throw UsageError(
        fmt::format("the value of --set {} is not JSON", name),
        fmt::format("a string needs double quotes, which the shell must leave: --set '{}=\"{}\"'", name, text));
  }
}

}  // namespace

boost::json::object supplied_bindings(const Arguments& arguments) {
  const Limits limits = engine_options(arguments).limits;
  boost::json::object bindings;
  for (const std::string& file : arguments.values(kBindings)) {
    boost::json::value supplied = parse_json(read_text(file, NotUtf8::refuse, limits), file, limits);
    if (!supplied.is_object())
      throw InputError(fmt::format("{} must hold one JSON object, of names and their values", file));
    for (auto& entry : supplied.get_object()) bindings[entry.key()] = std::move(entry.value());
  }
  for (const auto& [name, text] : arguments.pairs(kSet)) bindings[name] = set_value(name, text, limits);
  return bindings;
}

}  // namespace jertl::cli
