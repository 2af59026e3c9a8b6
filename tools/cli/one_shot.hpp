// What the five one-shot commands share.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/json.hpp"
#include "jertl/processors.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/limits.hpp"

namespace jertl::cli {

inline constexpr Option kAll{.name = "all", .help = "print every match, not just the first"};
inline constexpr Option kAt{"at", "PATH", "work on the values at .items[], .[], .a.b or ..name, in constant memory"};
inline constexpr Option kTraceMatcher{.name = "trace", .help = "tell each step of the matcher on standard error"};

/// The groups of a one-shot command, after its `own` options.
std::vector<OptionGroup> with_operation_options(std::vector<Option> own);

struct Operation {
  std::string text;
  ProcessorOptions options;
};

/// From -f, or else from the next operand, which the synopsis calls `name`.
Operation take_operation(Invocation& invocation, std::string_view name);
/// Takes the remaining operands as its files.
TextJob take_text_job(Invocation& invocation);

/// Does `work`, which returns the number of matches, and then prints the processor's warnings, even after a failure.
Exit perform(Invocation& invocation, const Processor& processor, const std::function<std::size_t()>& work);

/// Prints `part` of the first result, or of each with --all. Returns how many it printed.
template <class Item, class Part>
std::size_t print_results(Invocation& invocation, Results<Item> results, Part part) {
  const Limits limits = printing_limits(invocation.arguments);
  std::size_t printed = 0;
  for (const Item& result : results) {
    invocation.console.out() << to_json(std::invoke(part, result), limits) << '\n';
    ++printed;
    if (!invocation.arguments.has(kAll)) break;
  }
  return printed;
}

}  // namespace jertl::cli
