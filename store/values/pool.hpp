// The home of every value that does not fit in a word.
#pragma once

#include <compare>
#include <functional>
#include <span>
#include <string_view>

#include "store/values/value.hpp"

namespace jertl::store {

/// Wide enough for every integer of the language, -2^63 to 2^64-1, and for the sum of many.
__extension__ using Wide = __int128;

/// An object's keys, in the order in which it holds and prints its values.
enum class Shape : std::uint32_t {};

/// Not thread-safe, except that any number of threads may read while none writes. The spans and string views that it
/// hands out stay valid while it grows, until the next collect() or release().
class Pool {
 public:
  enum class Mode {
    interning,  // the same value is the same word; one set of keys has one shape, in the order first written
    plain,      // only strings and integers are interned; objects keep their key order, and -0.0 its sign
  };

  explicit Pool(Mode mode = Mode::interning);

  // Making values. Each throws LimitPassed for a value nested deeper than the limit.
  void set_max_depth(std::size_t depth);
  Value integer(Wide number);  // must be in range
  Value floating(double number);  // must be finite
  Value string(std::string_view text);  // must be valid UTF-8
  Value array(std::span<const Value> elements);
  /// The shape of these distinct string keys. Its own order, keys(), may differ from the one given.
  Shape shape(std::span<const Value> keys);
  /// `values` are in the order of keys(shape).
  Value object(Shape shape, std::span<const Value> values);
  /// Keys in any order; of equal keys the last value wins, at the place of the first.
  Value object(std::span<const Value> keys, std::span<const Value> values);

  // Reading values.
  Type type(Value value) const;
  Wide as_integer(Value integer) const;
  double as_double(Value number) const;
  std::string_view text(Value string) const;
  /// An array's elements, or an object's values in the order of its shape.
  std::span<const Value> elements(Value array_or_object) const;
  Shape shape_of(Value object) const;
  std::span<const Value> keys(Shape shape) const;
  /// The positions of keys(shape), in the code point order of the keys.
  std::span<const std::uint32_t> sorted_positions(Shape shape) const;
  /// Where `key` stands in `shape`, or -1. Takes less than linear time for a large shape.
  std::int32_t position(Shape shape, Value key) const;
  /// none() when the object lacks the key.
  Value field(Value object, Value key) const;

  /// Same type and same content.
  bool same(Value left, Value right) const;
  /// Value order.
  std::strong_ordering compare(Value left, Value right) const;
  /// The `==` of expressions: numbers compare by magnitude, at every depth.
  bool equal(Value left, Value right) const;
  /// The one value that stands for all that are equal() to this one: whole floats in range become integers.
  Value normal(Value value);
  bool truthy(Value value) const;

  // Reclaiming values.
  std::size_t bytes() const;
  /// Keeps every value and shape made so far for the life of the pool. Compiled rules rely on it.
  void pin();
  /// While one of these lives, whatever is made or found is pinned, and nothing else is.
  class Pinning {
   public:
    explicit Pinning(Pool& pool);
    ~Pinning();
  };
  /// Frees all that is not pinned.
  void release();
  /// Frees all that is neither pinned nor reachable from what `roots` passes to its argument. Survivors keep their
  /// words. The words and shapes of the others are used again, so generation() changes.
  void collect(const std::function<void(const std::function<void(Value)>&)>& roots);
  /// Whether the pool has grown enough since the last collect() to pay for another.
  bool worth_collecting() const;
  /// Changes whenever something is freed. A cache keyed by words or shapes is good for one generation.
  std::uint32_t generation() const;
};

}  // namespace jertl::store
