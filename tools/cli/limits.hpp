// The options that bound and tune the engine's work.
#pragma once

#include "jertl/options.hpp"
#include "jertl/rules.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {

/// --strict, --threads and every --max-... option.
OptionGroup limit_options();

Options engine_options(const Arguments& arguments);
/// For to_json(): leaves room for the bindings or envelopes around a value of the greatest depth.
Limits printing_limits(const Arguments& arguments);
RulesOptions rules_options(const Arguments& arguments);

}  // namespace jertl::cli
