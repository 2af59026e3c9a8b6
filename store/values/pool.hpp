// The home of every value that does not fit in a word.
#pragma once

#include <array>
#include <compare>
#include <cstring>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "store/values/node_table.hpp"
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

  Mode mode() const { return mode_; }

  // Making values. Each throws LimitPassed for a value nested deeper than the limit.
  void set_max_depth(std::size_t depth) { max_depth_ = depth; }
  std::size_t max_depth() const { return max_depth_; }
  /// `number` must be in range.
  Value integer(Wide number) {
    const bool small = number >= -Value::kSmallLimit && number < Value::kSmallLimit;
    return small ? Value::small(static_cast<std::int64_t>(number)) : wide_integer(number);
  }
  /// `number` must be finite.
  Value floating(double number);
  /// `text` must be valid UTF-8.
  Value string(std::string_view text) { return make(Value::Tag::string, text, NodeTable::hash(text)); }
  Value array(std::span<const Value> elements);
  /// The shape of these distinct string keys. Its own order, keys(), may differ from the one given.
  Shape shape(std::span<const Value> keys);
  /// `values` are in the order of keys(shape).
  Value object(Shape shape, std::span<const Value> values);
  /// Keys in any order; of equal keys the last value wins, at the place of the first.
  Value object(std::span<const Value> keys, std::span<const Value> values);
  /// A place where a caller may remember a shape under a number of its choice. Others may overwrite it.
  Shape& shape_guess(std::uint64_t number) { return recent_shapes_[number % recent_shapes_.size()]; }
  /// Whether a remembered shape still exists, and may stand in for a call of shape(). It may have other keys by now.
  bool may_reuse(Shape shape) const {
    return pinnings_ == 0 && tables_[kShapes].holds(static_cast<std::uint32_t>(shape));
  }

  /// A string, array or object that is to be made with others.
  struct Request {
    Request() = default;
    Request(std::string_view text, Value* result) : tag(Value::Tag::string), content(text), value(result) {}
    /// `words` are an array's elements, or an object's shape and then its values.
    Request(Value::Tag of_tag, std::span<const Value> words, Value* result)
        : tag(of_tag), content(bytes_of(words)), value(result) {}

    Value::Tag tag;
    std::string_view content;
    Value* value;
  };
  /// Sooner than one by one, since the waits for memory overlap. No request may hold the value of another.
  void make_all(std::span<const Request> requests);

  // Reading values.
  Type type(Value value) const;
  bool is_float(Value value) const { return value.is_boxed_number() && scalar(value).size == sizeof(double); }
  Wide as_integer(Value integer) const { return integer.is_small() ? integer.small() : unbox<Wide>(integer); }
  double as_double(Value number) const {
    if (number.is_small()) return static_cast<double>(number.small());
    return is_float(number) ? unbox<double>(number) : static_cast<double>(unbox<Wide>(number));
  }
  std::string_view text(Value string) const { return table(Value::Tag::string)[string.id()].bytes(); }
  /// The string with this text, or none() if the pool has none.
  Value find_string(std::string_view text) const;
  /// An array's elements, or an object's values in the order of its shape.
  [[gnu::always_inline]] std::span<const Value> elements(Value array_or_object) const {
    return words_of(node(array_or_object)).subspan(array_or_object.is_object() ? 1 : 0);
  }
  [[gnu::always_inline]] Shape shape_of(Value object) const { return Shape{words_of(node(object))[0].word()}; }
  std::span<const Value> keys(Shape shape) const { return section<Value>(shape, kKeys); }
  /// The positions of keys(shape), in the code point order of the keys.
  std::span<const std::uint32_t> sorted_positions(Shape shape) const { return section<std::uint32_t>(shape, kByText); }
  /// Where `key` stands in `shape`, or -1. Takes less than linear time for a large shape.
  std::int32_t position(Shape shape, Value key) const;
  /// none() when the object lacks the key.
  Value field(Value object, Value key) const {
    const std::int32_t at = position(shape_of(object), key);
    return at < 0 ? Value::none() : elements(object)[static_cast<std::size_t>(at)];
  }
  /// Two stages of bringing the elements() of any value into the cache, if it has some.
  [[gnu::always_inline]] void prefetch_node(Value value) const {
    if (value.is_array() || value.is_object()) table(tag_of(value)).prefetch_node(value.id());
  }
  [[gnu::always_inline]] void prefetch_elements(Value value) const {
    if (value.is_array() || value.is_object()) prefetch(node(value).data);
  }
  /// Brings these values into the cache with all their parts, or with the first thousand of those.
  void prefetch_whole(std::span<const Value> values) const;
  /// How many arrays and objects lie inside one another: 0 for all else.
  std::size_t depth(Value value) const { return value.is_array() || value.is_object() ? node(value).depth : 0; }
  /// Every value with this tag has an id below it.
  std::size_t id_limit(Value::Tag tag) const { return table(tag).id_limit(); }

  /// Same type and same content.
  bool same(Value left, Value right) const {
    return left == right || (mode_ == Mode::plain && same_content(left, right));
  }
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
    explicit Pinning(Pool& pool) : pool_(pool) { ++pool_.pinnings_; }
    Pinning(const Pinning&) = delete;
    Pinning& operator=(const Pinning&) = delete;
    ~Pinning() { --pool_.pinnings_; }

   private:
    Pool& pool_;
  };
  /// Frees all that is not pinned.
  void release();
  /// Frees all that is not pinned, frozen, kept or reachable from what `roots` passes to its argument. Survivors keep
  /// their words. The words and shapes of the others are used again, so generation() changes.
  void collect(const std::function<void(const std::function<void(Value)>&)>& roots);
  /// Whether the pool has grown enough since the last collect() to pay for another.
  bool worth_collecting() const { return bytes() >= next_collection_; }
  /// For a caller whose roots are few: collections come sooner, and so each is shorter.
  void collect_often() { least_growth_ = kSmallGrowth; }
  /// Changes whenever something is freed. A cache keyed by words or shapes is good for one generation.
  std::uint32_t generation() const { return generation_; }

  // Setting values aside, so that collect() costs only as much as those made later.
  /// Freezes all values, in constant time. It does nothing if some are frozen already.
  void freeze();
  bool is_frozen() const { return tables_.front().has_base(); }
  /// Whether what is not frozen is more than a trifle, and more than one part in `parts` of what is.
  bool has_outgrown_frozen(std::size_t parts) const;
  /// Keeps the values that are there now but not frozen. Call it only after freeze().
  void keep_all();
  /// Undoes freeze() and keep_all(), at the cost of all values.
  void thaw();
  /// A pool with the same words, for any thread. It shares the frozen values, and has a copy of the others.
  Pool fork() const;

 private:
  /// A shape's node is these runs of one word for each key. It is found by the first: the keys as written in a plain
  /// pool, and ordered by word in an interning one.
  enum Section : std::uint32_t { kIdentity, kKeys, kByText, kByWord, kSections };
  static constexpr std::size_t kShapes = 4;  // the table after those of the four tags
  static constexpr std::size_t kFewKeys = 16;
  static constexpr std::size_t kDefaultMaxDepth = 512;
  static constexpr std::size_t kLeastGrowth = std::size_t{1} << 20;
  static constexpr std::size_t kSmallGrowth = std::size_t{1} << 16;

  static std::size_t index_of(Value::Tag tag) { return static_cast<std::size_t>(tag) % kShapes; }
  static Value::Tag tag_of(Value value) { return Value::Tag{value.word() >> Value::kIdBits}; }
  static std::string_view bytes_of(std::span<const Value> words) {
    return {reinterpret_cast<const char*>(words.data()), words.size_bytes()};
  }
  static std::span<const Value> words_of(const Node& node) {
    return {reinterpret_cast<const Value*>(node.data), node.size / sizeof(Value)};
  }
  const NodeTable& table(Value::Tag tag) const { return tables_[index_of(tag)]; }
  [[gnu::always_inline]] const Node& node(Value value) const { return table(tag_of(value))[value.id()]; }
  const Node& scalar(Value value) const { return table(Value::Tag::scalar)[value.id()]; }
  template <class Number>
  Number unbox(Value value) const {
    Number number;
    std::memcpy(&number, scalar(value).data, sizeof number);
    return number;
  }
  template <class Word>
  std::span<Word> section(Shape shape, Section which) const {
    const Node& node = tables_[kShapes][static_cast<std::uint32_t>(shape)];
    return {reinterpret_cast<Word*>(node.data + std::size_t{which} * node.size), node.size / sizeof(Word)};
  }

  Value make(Value::Tag tag, std::string_view content, std::uint32_t hash);
  Value make_compound(Value::Tag tag, std::span<const Value> words);
  std::uint32_t depth_around(std::span<const Value> words) const;
  Value wide_integer(Wide number);
  Shape& recent_shape(std::span<const Value> keys);
  bool has_keys(Shape shape, std::span<const Value> keys) const;
  Shape find_or_add_shape(std::span<const Value> keys, std::span<const Value> identity);
  Value object_of_unordered(std::span<const Value> keys, std::span<const Value> values);
  std::int32_t search_position(Shape shape, Value key) const;
  bool same_content(Value left, Value right) const;
  std::size_t frozen_bytes() const;
  void note_freed(std::size_t roots);

  std::array<NodeTable, kShapes + 1> tables_;
  std::array<Shape, 32> recent_shapes_{};  // see shape_guess()
  std::vector<Value> words_;               // scratch
  Mode mode_;
  std::size_t max_depth_ = kDefaultMaxDepth;
  std::size_t least_growth_ = kLeastGrowth;
  std::size_t next_collection_ = kLeastGrowth;
  std::uint32_t generation_ = 0;
  std::uint32_t pinnings_ = 0;
};

/// No limit lets a value nest deeper, so that recursion over any value fits a thread's usual stack.
constexpr std::size_t kDeepestValue = 10'000;

/// Throws the LimitPassed for a value that is nested deeper than `max_depth`.
[[noreturn]] void refuse_depth(std::size_t max_depth);

inline Type Pool::type(Value value) const {
  if (value.is_small()) return Type::integer;
  if (value.is_string()) return Type::string;
  if (value.is_object()) return Type::object;
  if (value.is_array()) return Type::array;
  if (value.is_boxed_number()) return is_float(value) ? Type::floating : Type::integer;
  return value.is_null() ? Type::null : Type::boolean;
}

inline std::int32_t Pool::position(Shape shape, Value key) const {
  const std::span<const Value> all = keys(shape);
  if (all.size() > kFewKeys) return search_position(shape, key);
  for (std::size_t at = 0; at < all.size(); ++at) {
    if (all[at] == key) return static_cast<std::int32_t>(at);
  }
  return -1;
}

}  // namespace jertl::store
