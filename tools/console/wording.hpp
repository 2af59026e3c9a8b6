// Phrases for messages.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace jertl::console {

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`, ignoring case.
std::size_t edits_between(std::string_view a, std::string_view b);
/// "did you mean `NAME`?" for the nearest of `names`, or nothing when none is near.
std::string did_you_mean(std::string_view word, std::span<const std::string> names);

/// 1,234,567
std::string with_commas(std::size_t number);
/// "1 fact", "1,200 facts". `noun` forms its plural with an s.
std::string counted(std::size_t number, std::string_view noun);

}  // namespace jertl::console
