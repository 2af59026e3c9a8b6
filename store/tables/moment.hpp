#pragma once

#include <cstdint>

namespace jertl::store {

/// A transaction is a series of steps. Within one, a table can be read as it was when the step began, or as it is.
enum class Moment : std::uint8_t { before = 1, now = 2 };

}  // namespace jertl::store
