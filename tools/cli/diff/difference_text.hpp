// The forms in which `jertl diff` prints what it has found.
#pragma once

#include "tools/cli/diff/comparison.hpp"
#include "tools/console/channel.hpp"

namespace jertl::cli {

/// A line for each, which starts with `+`, `-` or `~`. Of a fact that changes, it shows the fields that do.
void print_differences(console::Channel& out, const Comparison& comparison, const Limits& limits);
/// `{"kind": K, "old": V, "new": V}` for each, with "key" where the key came with the fact.
void print_differences_as_json(console::Channel& out, const Comparison& comparison, const Limits& limits);

/// Such as "price: 1 appears, 0 go, 3 change, 120 stay".
std::string describe_comparison(const std::string& kind, const Comparison& comparison);

}  // namespace jertl::cli
