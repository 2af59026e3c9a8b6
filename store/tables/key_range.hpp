// A stretch of value order. Like `<`, it holds values of one sort: numbers, strings or arrays.
#pragma once

#include <compare>
#include <optional>

#include "store/values/pool.hpp"

namespace jertl::store {

/// A bit for each sort of value, in value order.
constexpr unsigned sort_bit(Value value) {
  if (value.is_number()) return 2;
  if (value.is_string()) return 4;
  if (value.is_array()) return 8;
  return value.is_object() ? 16 : 1;
}

/// Its ends, and the keys that it is asked about, are index_key()s.
struct KeyRange {
  struct End {
    Value value;
    std::optional<double> number;  // in place of a value
    bool strict = false;           // the end itself lies outside

    bool is_open() const { return value.is_none() && !number; }
    unsigned sort() const { return sort_bit(number ? Value::small(0) : value); }
    /// Where `key` lies, seen from this end.
    std::partial_ordering place_of(const Pool& pool, Value key) const {
      if (!number) return pool.compare(key, value);
      if (!key.is_number()) return sort_bit(key) <=> sort();
      return pool.as_double(key) <=> *number;
    }
  };

  End low, high;
  bool is_prefix = false;  // it holds the strings that start with `low`

  bool is_open() const { return low.is_open() && high.is_open(); }
  /// Not for one that is open at both ends.
  unsigned sort() const { return (low.is_open() ? high : low).sort(); }

  bool starts_after(const Pool& pool, Value key) const {
    if (low.is_open()) return !high.is_open() && sort_bit(key) < high.sort();
    const std::partial_ordering place = low.place_of(pool, key);
    return std::is_lt(place) || (low.strict && std::is_eq(place));
  }

  bool ends_before(const Pool& pool, Value key) const {
    if (is_prefix && key.is_string()) {
      const std::string_view prefix = pool.text(low.value);
      return pool.text(key).substr(0, prefix.size()) > prefix;
    }
    if (high.is_open()) return !low.is_open() && sort_bit(key) > low.sort();
    const std::partial_ordering place = high.place_of(pool, key);
    return std::is_gt(place) || (high.strict && std::is_eq(place));
  }
};

}  // namespace jertl::store
