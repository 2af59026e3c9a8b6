// One transaction, with what the user asked to see of it on standard error.
#pragma once

#include "jertl/changes.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/session/loading.hpp"

namespace jertl::cli {

/// --quiet, --trace and --profile.
OptionGroup report_options();

/// Starts the trace and the profile of the invocation's session, if they are asked for.
void start_reports(Invocation& invocation);
/// Prints the profile, if it is asked for.
void finish_reports(Invocation& invocation);

/// To a stream more facts may come, so that a kind has none yet is no news.
enum class MoreFacts { none, may_come };

/// Runs what is staged. Shows progress on a terminal, prints the warnings, and lets Ctrl-C roll back.
Changes commit(Invocation& invocation, MoreFacts more = MoreFacts::none);

/// Stages the inputs and commits them, with every report and a summary.
Changes transact(Invocation& invocation, const Inputs& inputs, Staging staging);

}  // namespace jertl::cli
