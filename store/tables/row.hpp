// One fact in a table.
#pragma once

#include <cstdint>

#include "store/tables/moment.hpp"
#include "store/values/value.hpp"

namespace jertl::store {

/// Good until the transaction in which its row goes has ended.
using RowId = std::uint32_t;
inline constexpr RowId kNoRow = 0xFFFFFFFF;

struct Row {
  /// The first four are a Moment, or a Moment shifted by two.
  enum Flag : std::uint8_t {
    kBefore = 1,
    kNow = 2,
    kGivenBefore = 4,
    kGivenNow = 8,
    kLinked = 16,  // in the indexes
    kInStep = 32,
    kInLog = 64,
  };

  Value value;
  Value key;     // none() in a kind without keys
  Value origin;  // the name of the rule whose action gave it, or none()
  /// What derivation knows of the fact: a count of matches, a mark, or the length of its proof.
  std::uint32_t supports = 0;
  std::uint64_t recency : 56 = 0;
  std::uint64_t flags : 8 = 0;

  /// What stays the same while a fact is the same fact.
  Value identity() const { return key.is_none() ? value : key; }
  bool is(Moment moment) const { return (flags & static_cast<std::uint8_t>(moment)) != 0; }
  bool is_given(Moment moment = Moment::now) const { return (flags & static_cast<std::uint8_t>(moment) << 2) != 0; }
  bool has(Flag flag) const { return (flags & flag) != 0; }
  void set(Flag flag, bool on) { flags = on ? flags | flag : flags & ~flag; }
};

}  // namespace jertl::store
