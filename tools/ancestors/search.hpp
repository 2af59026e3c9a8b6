// Finds people by id or by name.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "tools/ancestors/records.hpp"

namespace jertl::ancestors {

/// The places in `people` of those who fit `wanted` best: by id, else by a whole name of several words, else by whole
/// words of the name and title, else by parts of those words. Case and accents do not count in names.
std::vector<std::size_t> search(std::span<const Person> people, std::string_view wanted);

/// For a name that search() does not find: those who are a few wrong letters away, the nearest first.
std::vector<std::size_t> search_nearest(std::span<const Person> people, std::string_view wanted);

}  // namespace jertl::ancestors
