// Tells one firing of an action rule, or one transaction.
#pragma once

#include <vector>

#include "jertl/changes.hpp"
#include "tools/console/channel.hpp"

namespace jertl::cli {

/// A line for the rule, then one for each fact that it matched, removed and added.
void print_firing(console::Channel& out, const Firing& firing);
/// `{"rule", "file", "line", "matched", "added", "removed"}` on one line, the facts as envelopes.
void print_firing_as_json(console::Channel& out, const Firing& firing);
/// A line for each fact that was removed, then for each that was added.
void print_effects(console::Channel& out, const std::vector<Fact>& added, const std::vector<Fact>& removed);

}  // namespace jertl::cli
