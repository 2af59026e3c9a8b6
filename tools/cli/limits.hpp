// The options that bound and tune the engine's work.
#pragma once

#include "jertl/options.hpp"
#include "jertl/rules.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {

/// The value of an option such as `512M`, in bytes.
std::optional<std::size_t> size_option(const Arguments& arguments, const Option& option);
std::optional<std::chrono::duration<double>> seconds_option(const Arguments& arguments, const Option& option);

/// --strict, --warnings, --big-integers, --threads and every --max-... option.
OptionGroup limit_options();

Options engine_options(const Arguments& arguments);
/// For to_json(): leaves room for the bindings or envelopes around a value of the greatest depth.
Limits printing_limits(const Arguments& arguments);
RulesOptions rules_options(const Arguments& arguments);

}  // namespace jertl::cli
