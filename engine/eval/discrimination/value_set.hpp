// Sets of values that an index can serve: constants, ranges, prefixes, and their unions and complements.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/bridge/names.hpp"

namespace jertl::engine {

/// A value's place in value order, apart from any pool. Numbers go by magnitude alone, so 4 and 4.0 have one place.
struct ValuePlace {
  /// Every array and object has the one place `compound`.
  enum class Sort : std::uint8_t { absent, null, no, yes, number, string, compound };

  /// `value` may be none(), which is absent.
  static ValuePlace of(const Pool& pool, Value value);
  static ValuePlace of(const lang::Literal& literal);

  friend auto operator<=>(const ValuePlace&, const ValuePlace&) = default;

  Sort sort = Sort::absent;
  double rounded = 0;
  std::int32_t rest = 0;  // what rounding took from a wide integer
  std::string text;
};

/// The line just before a place, or just after it.
struct ValueCut {
  ValuePlace place;
  bool after = false;

  friend auto operator<=>(const ValueCut&, const ValueCut&) = default;
};

/// It starts empty, and never holds the absent value.
class ValueSet {
 public:
  struct End {
    ValuePlace place;
    bool inclusive = true;
  };

  /// What is `==` to the constant. For an array or an object that is all of them, so the caller must look again.
  ValueSet& add(const ValuePlace& constant);
  /// The numbers, or the strings, between two ends. At least one is given; if they differ in sort, it adds nothing.
  ValueSet& add_range(const std::optional<End>& low, const std::optional<End>& high);
  ValueSet& add_prefix(std::string_view prefix);
  /// Makes it all the other values. Call it last.
  ValueSet& negate();

  /// In pairs, each the start and the end of a run of values. The runs may overlap.
  const std::vector<ValueCut>& cuts() const { return cuts_; }
  bool is_negated() const { return negated_; }
  /// Whether it tells apart strings that it does not name.
  bool orders_strings() const { return orders_strings_; }

 private:
  std::vector<ValueCut> cuts_;
  bool negated_ = false;
  bool orders_strings_ = false;
};

}  // namespace jertl::engine
