// Compiles the rules and opens the session that a command line names.
#pragma once

#include <optional>
#include <string>

#include "jertl/session.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/session/attaching.hpp"

namespace jertl::cli {

inline constexpr Option kDb{"db", "DIR", "the folder of the store"};
inline constexpr Option kRules{"rules", "RULES", "another way to name the file of rules"};

/// Compiles a file of rules, and prints its warnings.
Rules load_rules(Invocation& invocation, const std::string& file);

/// With `rules`: in memory, or on the store of --db, which is made if it is missing.
/// Without: on the store of --db, which must exist, with its own rules. Either way, with the tables of --attach.
Session& open_session(Invocation& invocation, const std::optional<Rules>& rules);

/// The groups of a command that asks about SOURCE, after its `own` options.
std::vector<OptionGroup> with_source_options(std::vector<Option> own);
/// Opens SOURCE: the store of --db as it stands, or else the remaining operands as RULES [FACTS...], after a run.
Session& open_source(Invocation& invocation);
/// The same, but with the facts staged and not yet run.
Session& stage_source(Invocation& invocation);

}  // namespace jertl::cli
