// Comparing values: sameness, value order, equality by magnitude, and truth.
#include <cmath>
#include <map>

#include "store/values/pool.hpp"

namespace jertl::store {
namespace {

constexpr double kLeastInteger = -0x1p63;
constexpr double kPastGreatestInteger = 0x1p64;

template <class Number>
std::strong_ordering order_of(Number left, Number right) {
  if (left < right) return std::strong_ordering::less;
  return left > right ? std::strong_ordering::greater : std::strong_ordering::equal;
}

/// Exact, though a double cannot hold every integer.
std::strong_ordering compare_integer_to_float(Wide integer, double number) {
  if (number >= kPastGreatestInteger) return std::strong_ordering::less;
  if (number < kLeastInteger) return std::strong_ordering::greater;
  const double whole = std::trunc(number);
  const std::strong_ordering order = order_of(integer, static_cast<Wide>(whole));
  return std::is_neq(order) ? order : order_of(whole, number);
}

std::strong_ordering compare_magnitudes(const Pool& pool, Value left, Value right) {
  const bool left_float = pool.is_float(left);
  const bool right_float = pool.is_float(right);
  if (left_float && right_float) return order_of(pool.as_double(left), pool.as_double(right));
  if (right_float) return compare_integer_to_float(pool.as_integer(left), pool.as_double(right));
  if (left_float) return 0 <=> compare_integer_to_float(pool.as_integer(right), pool.as_double(left));
  return order_of(pool.as_integer(left), pool.as_integer(right));
}

std::strong_ordering compare_key_lists(const Pool& pool, Shape left, Shape right) {
  const auto left_order = pool.sorted_positions(left);
  const auto right_order = pool.sorted_positions(right);
  return std::lexicographical_compare_three_way(
      left_order.begin(), left_order.end(), right_order.begin(), right_order.end(),
      [&](std::uint32_t a, std::uint32_t b) { return pool.compare(pool.keys(left)[a], pool.keys(right)[b]); });
}

/// A value may hold one part many times over, and so be exponentially larger than its nodes. This remembers the
/// answers that took many steps, which keeps a walk in proportion to the nodes.
template <class Answer>
class DearAnswers {
 public:
  template <class Work>
  Answer recall_or(Value left, Value right, std::size_t parts, Work work) {
    const std::pair key(left.word(), right.word());
    if (const auto known = answers_.find(key); known != answers_.end()) return known->second;
    const std::size_t before = std::exchange(steps_, steps_ + parts);
    const Answer answer = work();
    if (steps_ - before > kDearSteps) answers_.emplace(key, answer);
    return answer;
  }

 private:
  static constexpr std::size_t kDearSteps = 4096;

  std::size_t steps_ = 0;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Answer> answers_;
};

bool is_compound(Value value) { return value.is_array() || value.is_object(); }

/// Value order, unless both are arrays or both are objects.
std::strong_ordering compare_outsides(const Pool& pool, Value left, Value right) {
  if (left.is_small() && right.is_small()) return left.word() <=> right.word();
  if (left.is_number() && right.is_number()) {
    const std::strong_ordering order = compare_magnitudes(pool, left, right);
    return std::is_neq(order) ? order : pool.is_float(left) <=> pool.is_float(right);
  }
  const Type common = pool.type(left);
  if (common != pool.type(right)) return common <=> pool.type(right);
  return common == Type::string ? pool.text(left) <=> pool.text(right) : left.word() <=> right.word();
}

bool are_like_compounds(Value left, Value right) {
  return (left.is_array() && right.is_array()) || (left.is_object() && right.is_object());
}

/// Value order; or, `by_magnitude`, the same with an integer and the equal float tied.
class ValueComparer {
 public:
  ValueComparer(const Pool& pool, bool by_magnitude) : pool_(pool), by_magnitude_(by_magnitude) {}

  std::strong_ordering compare_insides(Value left, Value right) {
    if (left.is_object()) return compare_objects(left, right);
    const auto a = pool_.elements(left);
    const auto b = pool_.elements(right);
    return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end(),
                                                  [this](Value x, Value y) { return compare(x, y); });
  }

 private:
  std::strong_ordering compare(Value left, Value right) {
    if (left == right) return std::strong_ordering::equal;
    if (by_magnitude_ && left.is_number() && right.is_number()) return compare_magnitudes(pool_, left, right);
    if (!are_like_compounds(left, right)) return compare_outsides(pool_, left, right);
    return dear_.recall_or(left, right, pool_.elements(left).size(), [&] { return compare_insides(left, right); });
  }

  std::strong_ordering compare_objects(Value left, Value right) {
    const Shape left_shape = pool_.shape_of(left);
    const Shape right_shape = pool_.shape_of(right);
    if (left_shape != right_shape) {
      if (const auto order = compare_key_lists(pool_, left_shape, right_shape); std::is_neq(order)) return order;
    }
    const auto left_order = pool_.sorted_positions(left_shape);
    const auto right_order = pool_.sorted_positions(right_shape);
    const auto left_values = pool_.elements(left);
    const auto right_values = pool_.elements(right);
    for (std::size_t rank = 0; rank < left_order.size(); ++rank) {
      const auto order = compare(left_values[left_order[rank]], right_values[right_order[rank]]);
      if (std::is_neq(order)) return order;
    }
    return std::strong_ordering::equal;
  }

  const Pool& pool_;
  bool by_magnitude_;
  DearAnswers<std::strong_ordering> dear_;
};

bool are_alike_inside(const Pool& pool, Value left, Value right, bool by_magnitude) {
  return are_like_compounds(left, right) && pool.elements(left).size() == pool.elements(right).size() &&
         std::is_eq(ValueComparer(pool, by_magnitude).compare_insides(left, right));
}

Value normal_number(Pool& pool, Value value) {
  if (!pool.is_float(value)) return value;
  const double number = pool.as_double(value);
  const bool whole = number == std::trunc(number) && number >= kLeastInteger && number < kPastGreatestInteger;
  return whole ? pool.integer(static_cast<Wide>(number)) : value;
}

Value normal_compound(Pool& pool, Value value, DearAnswers<Value>& dear) {
  const std::span<const Value> parts = pool.elements(value);
  return dear.recall_or(value, value, parts.size(), [&] {
    std::vector<Value> changed;
    for (std::size_t at = 0; at < parts.size(); ++at) {
      const Value part =
          is_compound(parts[at]) ? normal_compound(pool, parts[at], dear) : normal_number(pool, parts[at]);
      if (part == parts[at]) continue;
      if (changed.empty()) changed.assign(parts.begin(), parts.end());
      changed[at] = part;
    }
    if (changed.empty()) return value;
    return value.is_array() ? pool.array(changed) : pool.object(pool.shape_of(value), changed);
  });
}

}  // namespace

bool Pool::same_content(Value left, Value right) const {
  if (is_float(left) && is_float(right)) return as_double(left) == as_double(right);
  return are_alike_inside(*this, left, right, false);
}

bool Pool::equal(Value left, Value right) const {
  if (left == right) return true;
  if (left.is_number() && right.is_number()) return std::is_eq(compare_magnitudes(*this, left, right));
  return are_alike_inside(*this, left, right, true);
}

std::strong_ordering Pool::compare(Value left, Value right) const {
  if (left == right) return std::strong_ordering::equal;
  if (!are_like_compounds(left, right)) return compare_outsides(*this, left, right);
  return ValueComparer(*this, false).compare_insides(left, right);
}

Value Pool::normal(Value value) {
  if (!is_compound(value)) return normal_number(*this, value);
  DearAnswers<Value> dear;
  return normal_compound(*this, value, dear);
}

bool Pool::truthy(Value value) const {
  if (value.is_number()) return as_double(value) != 0;
  if (value.is_string()) return !text(value).empty();
  if (value.is_array() || value.is_object()) return !elements(value).empty();
  return value == Value::boolean(true);
}

}  // namespace jertl::store
