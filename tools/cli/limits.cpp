// Reads counts, sizes and durations from the command line.
#include "tools/cli/limits.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

namespace jertl::cli {
namespace {

constexpr Option kStrict{.name = "strict", .help = "fail on an error in a condition, instead of warning"};
constexpr Option kWarnings{.name = "warnings",
                           .value = "WHEN",
                           .help = "tell each warning once, or for each transaction, or fail on any; once by default",
                           .choices = "once each error"};
constexpr Option kBigIntegers{.name = "big-integers",
                              .value = "HOW",
                              .help = "read an integer out of range as the text of its digits; an error by default",
                              .choices = "error text"};
constexpr Option kThreads{"threads", "N", "threads to use; the cores at hand by default"};
constexpr Option kMaxDepth{"max-depth", "N",
                           "nesting of a value, pattern, expression or transform calls; 512 by default"};
constexpr Option kMaxSteps{"max-steps", "N", "rounds of derivation plus firings in a transaction; 10000000 by default"};
constexpr Option kMaxMemory{"max-memory", "SIZE", "such as 512M or 2G; half of what the process may use by default"};
constexpr Option kMaxFacts{"max-facts", "N", "facts in memory; no limit by default"};
constexpr Option kTimeout{"timeout", "SECONDS", "time for one transaction, query or operation; no limit by default"};

constexpr std::size_t kMostThreads = 1024;

/// A number above zero, and what follows it in capitals.
std::optional<std::pair<double, std::string>> quantity_in(const std::string& text) {
  double amount = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, amount);
  if (error != std::errc() || !std::isfinite(amount) || amount <= 0) return std::nullopt;
  std::string unit(stop, end);
  std::ranges::transform(unit, unit.begin(), [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
  return std::pair(amount, unit);
}

std::size_t bytes_in(const Option& option, const std::string& text) {
  if (const auto quantity = quantity_in(text)) {
    double bytes = quantity->first;
    for (const std::string prefix : {"", "K", "M", "G", "T"}) {
      const std::string& unit = quantity->second;
      const bool fits = bytes >= 1 && bytes < static_cast<double>(std::numeric_limits<std::ptrdiff_t>::max());
      if (fits && (unit == prefix || unit == prefix + "B" || unit == prefix + "IB"))
        return static_cast<std::size_t>(bytes);
      bytes *= 1024;
    }
  }
  throw console::wrong_value(option, text, "a size such as 512M or 2G");
}

std::chrono::duration<double> seconds_in(const Option& option, const std::string& text) {
  const auto quantity = quantity_in(text);
  if (!quantity || !(quantity->second.empty() || quantity->second == "S")) {
    throw console::wrong_value(option, text, "a number of seconds above 0");
  }
  return std::chrono::duration<double>(quantity->first);
}

}  // namespace

std::optional<std::size_t> size_option(const Arguments& arguments, const Option& option) {
  const std::optional<std::string> text = arguments.value(option);
  return text ? std::optional(bytes_in(option, *text)) : std::nullopt;
}

std::optional<std::chrono::duration<double>> seconds_option(const Arguments& arguments, const Option& option) {
  const std::optional<std::string> text = arguments.value(option);
  return text ? std::optional(seconds_in(option, *text)) : std::nullopt;
}

OptionGroup limit_options() {
  return {"Limits",
          {kStrict, kWarnings, kBigIntegers, kThreads, kMaxDepth, kMaxSteps, kMaxMemory, kMaxFacts, kTimeout}};
}

Options engine_options(const Arguments& arguments) {
  Options options;
  options.strict = arguments.has(kStrict);
  if (arguments.value(kWarnings) == "each") options.warnings = WarningMode::each;
  if (arguments.value(kWarnings) == "error") options.warnings = WarningMode::error;
  options.big_integers_as_text = arguments.value(kBigIntegers) == "text";
  options.threads = static_cast<unsigned>(std::min(arguments.count(kThreads, 0).value_or(0), kMostThreads));
  Limits& limits = options.limits;
  limits.max_depth = arguments.count(kMaxDepth, 1).value_or(limits.max_depth);
  limits.max_steps = arguments.count(kMaxSteps, 0).value_or(limits.max_steps);
  limits.max_facts = arguments.count(kMaxFacts, 0);
  limits.max_memory = size_option(arguments, kMaxMemory);
  limits.timeout = seconds_option(arguments, kTimeout);
  return options;
}

Limits printing_limits(const Arguments& arguments) {
  constexpr std::size_t kWrappers = 3;
  const Limits limits = engine_options(arguments).limits;
  return {.max_depth = std::max(limits.max_depth, limits.max_depth + kWrappers), .max_memory = limits.max_memory};
}

RulesOptions rules_options(const Arguments& arguments) {
  return {.max_depth = engine_options(arguments).limits.max_depth};
}

}  // namespace jertl::cli
