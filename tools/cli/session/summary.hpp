// The last line of a transaction, which tells what was loaded from what the rules made of it.
#pragma once

#include <string>

#include "jertl/changes.hpp"
#include "jertl/files.hpp"
#include "tools/cli/session/loading.hpp"

namespace jertl::cli {

/// The number of facts in each kind that has any.
RecordCounts kind_sizes(const Session& session);

/// Such as "loaded 4 facts; concluded 2 discount; withdrew 1 hold". `before` is kind_sizes() from before the run.
std::string summary_of(const Session& session, const Changes& changes, const RecordCounts& before,
                       const RecordCounts& records, Staging staging);

}  // namespace jertl::cli
