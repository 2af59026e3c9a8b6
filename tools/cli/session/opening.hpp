// Compiles the rules and opens the session that a command line names.
#pragma once

#include <optional>
#include <string>

#include "jertl/session.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/session/attaching.hpp"

namespace jertl::cli {

inline constexpr Option kDb{"db", "DIR", "the folder of the store"};
inline constexpr Option kRules{"rules", "RULES", "instead of a store: run these rules on the FACTS, in memory"};

/// Compiles a file of rules, and prints its warnings.
Rules load_rules(Invocation& invocation, const std::string& file);

/// With `rules`: in memory, or on the store of --db, which is made if it is missing.
/// Without: on the store of --db, which must exist, with its own rules. Either way, with the tables of --attach.
Session& open_session(Invocation& invocation, const std::optional<Rules>& rules);

/// The groups of a command that asks about SOURCE, after its `own` options.
std::vector<OptionGroup> with_source_options(std::vector<Option> own);
/// Opens SOURCE: the store of --db as it stands, or else the rules, run on the remaining operands as FACTS. The rules
/// are `rules_file` if that is given, else those of --rules.
Session& open_source(Invocation& invocation, std::optional<std::string> rules_file = {});

}  // namespace jertl::cli
