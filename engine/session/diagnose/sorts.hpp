// What sorts of value have been seen somewhere, as a set of bits. It is cheap to gather, and rules most mistakes out.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/bridge/names.hpp"

namespace jertl::engine::diagnose {

using Sorts = std::uint32_t;

constexpr Sorts kAbsent = 1;  // an object lacks the field
constexpr Sorts kNull = 2;
constexpr Sorts kInteger = 4;
constexpr Sorts kWholeFloat = 8;
constexpr Sorts kFraction = 16;
constexpr Sorts kText = 32;
constexpr Sorts kOtherSort = 64;
constexpr Sorts kNumber = kInteger | kWholeFloat | kFraction;

// What a text spells, which is looked at only where it is put in order.
constexpr Sorts kDigitText = 128;
constexpr Sorts kMisorderedText = 256;  // another number, an amount, or a date that is not ISO's
/// Each bit above stands for one way to write an ISO time. Times that are written alike sort as their instants do.
constexpr Sorts kTimeLayouts = ~Sorts{511};

Sorts sort_of(const Pool& pool, Value value);

class TextSorts {
 public:
  /// The bits for what `text` spells.
  Sorts of(std::string_view text);

 private:
  std::vector<std::string> layouts_;  // by bit
};

/// Whether text of these sorts may be in another order than what it spells.
bool may_be_misordered(Sorts sorts);

}  // namespace jertl::engine::diagnose
