// Walks a Boost.JSON value into a pool, and back.
#include "engine/bridge/convert.hpp"

#include <boost/container/small_vector.hpp>
#include <cmath>
#include <limits>

#include "store/base/faults.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::engine {
namespace {

using store::Value;

class BoostInterner {
 public:
  explicit BoostInterner(store::Pool& pool)
      : pool_(pool), max_depth_(std::min(pool.max_depth(), store::kDeepestValue)) {}

  Value any(const boost::json::value& value, std::size_t depth) {
    switch (value.kind()) {
      case boost::json::kind::null: break;
      case boost::json::kind::bool_: return Value::boolean(value.get_bool());
      case boost::json::kind::int64: return pool_.integer(value.get_int64());
      case boost::json::kind::uint64: return pool_.integer(value.get_uint64());
      case boost::json::kind::double_: return floating(value.get_double());
      case boost::json::kind::string: return string(value.get_string());
      case boost::json::kind::array: return array(value.get_array(), depth);
      case boost::json::kind::object: return object(value.get_object(), depth);
    }
    return Value::null();
  }

  Value array(const boost::json::array& array, std::size_t depth) {
    if (depth >= max_depth_) store::refuse_depth(max_depth_);
    Parts elements;
    for (const boost::json::value& element : array) elements.push_back(any(element, depth + 1));
    return pool_.array({elements.data(), elements.size()});
  }

  Value object(const boost::json::object& object, std::size_t depth) {
    if (depth >= max_depth_) store::refuse_depth(max_depth_);
    Parts values;
    store::Shape& guess = pool_.shape_guess(outline_of(object));
    if (has_keys(object, guess)) {
      const store::Shape shape = guess;
      for (const auto& member : object) values.push_back(any(member.value(), depth + 1));
      return pool_.object(shape, {values.data(), values.size()});
    }
    Parts keys;
    for (const auto& member : object) {
      keys.push_back(string(member.key()));
      values.push_back(any(member.value(), depth + 1));
    }
    const Value made = pool_.object({keys.data(), keys.size()}, {values.data(), values.size()});
    guess = pool_.shape_of(made);
    return made;
  }

 private:
  using Parts = boost::container::small_vector<Value, 12>;

  /// Tells most lists of keys apart, and reads little of them.
  static std::uint64_t outline_of(const boost::json::object& object) {
    std::uint64_t outline = 0;
    for (const auto& member : object) outline = outline * 31 + member.key().size() + std::uint8_t(*member.key_c_str());
    return outline;
  }

  bool has_keys(const boost::json::object& object, store::Shape shape) const {
    const auto is_key = [this](const auto& member, Value key) { return member.key() == pool_.text(key); };
    return pool_.may_reuse(shape) && std::ranges::equal(object, pool_.keys(shape), is_key);
  }

  Value floating(double number) {
    if (!std::isfinite(number)) throw store::InputFault("a number is NaN or infinite, which JSON cannot hold", "");
    return pool_.floating(number);
  }

  Value string(std::string_view text) {
    if (!store::is_valid_utf8(text)) throw store::InputFault("a string is not valid UTF-8", "");
    return pool_.string(text);
  }

  store::Pool& pool_;
  std::size_t max_depth_;
};

boost::json::value integer_to_boost(store::Wide number) {
  if (number > std::numeric_limits<std::int64_t>::max()) return static_cast<std::uint64_t>(number);
  return static_cast<std::int64_t>(number);
}

boost::json::array array_to_boost(const store::Pool& pool, std::span<const Value> elements) {
  boost::json::array array;
  array.reserve(elements.size());
  for (const Value element : elements) array.push_back(to_boost(pool, element));
  return array;
}

boost::json::object object_to_boost(const store::Pool& pool, std::span<const Value> keys,
                                    std::span<const Value> values) {
  boost::json::object object(keys.size());
  for (std::size_t at = 0; at < keys.size(); ++at) object.emplace(pool.text(keys[at]), to_boost(pool, values[at]));
  return object;
}

}  // namespace

Value intern(store::Pool& pool, const boost::json::value& value) { return BoostInterner(pool).any(value, 0); }
Value intern(store::Pool& pool, const boost::json::array& array) { return BoostInterner(pool).array(array, 0); }
Value intern(store::Pool& pool, const boost::json::object& object) { return BoostInterner(pool).object(object, 0); }

boost::json::value to_boost(const store::Pool& pool, Value value) {
  switch (pool.type(value)) {
    case store::Type::null: break;
    case store::Type::boolean: return value == Value::boolean(true);
    case store::Type::integer: return integer_to_boost(pool.as_integer(value));
    case store::Type::floating: return pool.as_double(value);
    case store::Type::string: return boost::json::string_view(pool.text(value));
    case store::Type::array: return array_to_boost(pool, pool.elements(value));
    case store::Type::object: return object_to_boost(pool, pool.keys(pool.shape_of(value)), pool.elements(value));
  }
  return nullptr;
}

}  // namespace jertl::engine
