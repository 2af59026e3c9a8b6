// Comparing values: sameness, value order, equality by magnitude, and truth.
#include <cmath>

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

std::strong_ordering compare_objects(const Pool& pool, Value left, Value right) {
  const Shape left_shape = pool.shape_of(left);
  const Shape right_shape = pool.shape_of(right);
  if (left_shape != right_shape) {
    if (const auto order = compare_key_lists(pool, left_shape, right_shape); std::is_neq(order)) return order;
  }
  const auto left_order = pool.sorted_positions(left_shape);
  const auto right_order = pool.sorted_positions(right_shape);
  const auto left_values = pool.elements(left);
  const auto right_values = pool.elements(right);
  for (std::size_t rank = 0; rank < left_order.size(); ++rank) {
    const auto order = pool.compare(left_values[left_order[rank]], right_values[right_order[rank]]);
    if (std::is_neq(order)) return order;
  }
  return std::strong_ordering::equal;
}

/// Whether both are arrays of one length or objects with one set of keys, and their parts are pairwise `alike`.
template <class Alike>
bool parts_alike(const Pool& pool, Value left, Value right, Alike alike) {
  if (left.is_array() && right.is_array()) return std::ranges::equal(pool.elements(left), pool.elements(right), alike);
  if (!left.is_object() || !right.is_object()) return false;
  const Shape left_shape = pool.shape_of(left);
  const Shape right_shape = pool.shape_of(right);
  return std::ranges::equal(pool.sorted_positions(left_shape), pool.sorted_positions(right_shape),
                            [&](std::uint32_t a, std::uint32_t b) {
                              return pool.keys(left_shape)[a] == pool.keys(right_shape)[b] &&
                                     alike(pool.elements(left)[a], pool.elements(right)[b]);
                            });
}

}  // namespace

bool Pool::same_content(Value left, Value right) const {
  if (is_float(left) && is_float(right)) return as_double(left) == as_double(right);
  return parts_alike(*this, left, right, [this](Value a, Value b) { return same(a, b); });
}

bool Pool::equal(Value left, Value right) const {
  if (left == right) return true;
  if (left.is_number() && right.is_number()) return std::is_eq(compare_magnitudes(*this, left, right));
  return parts_alike(*this, left, right, [this](Value a, Value b) { return equal(a, b); });
}

std::strong_ordering Pool::compare(Value left, Value right) const {
  if (left == right) return std::strong_ordering::equal;
  if (left.is_small() && right.is_small()) return left.word() <=> right.word();
  if (left.is_number() && right.is_number()) {
    const std::strong_ordering order = compare_magnitudes(*this, left, right);
    return std::is_neq(order) ? order : is_float(left) <=> is_float(right);
  }
  const Type common = type(left);
  if (common != type(right)) return common <=> type(right);
  if (common == Type::string) return text(left) <=> text(right);
  if (common == Type::object) return compare_objects(*this, left, right);
  if (common != Type::array) return left.word() <=> right.word();
  const auto a = elements(left);
  const auto b = elements(right);
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end(),
                                                [this](Value x, Value y) { return compare(x, y); });
}

Value Pool::normal(Value value) {
  if (is_float(value)) {
    const double number = as_double(value);
    const bool whole = number == std::trunc(number) && number >= kLeastInteger && number < kPastGreatestInteger;
    return whole ? integer(static_cast<Wide>(number)) : value;
  }
  if (!value.is_array() && !value.is_object()) return value;

  const std::span<const Value> parts = elements(value);
  std::vector<Value> changed;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    const Value part = normal(parts[at]);
    if (part == parts[at]) continue;
    if (changed.empty()) changed.assign(parts.begin(), parts.end());
    changed[at] = part;
  }
  if (changed.empty()) return value;
  return value.is_array() ? array(changed) : object(shape_of(value), changed);
}

bool Pool::truthy(Value value) const {
  if (value.is_number()) return as_double(value) != 0;
  if (value.is_string()) return !text(value).empty();
  if (value.is_array() || value.is_object()) return !elements(value).empty();
  return value == Value::boolean(true);
}

}  // namespace jertl::store
