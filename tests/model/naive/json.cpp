#include "tests/model/naive/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/json/serialize.hpp>
#include <vector>

namespace jertl::naive {
namespace {

int type_rank(const Json& value) {
  if (value.is_null()) return 0;
  if (value.is_bool()) return value.get_bool() ? 2 : 1;
  if (value.is_number()) return 3;
  if (value.is_string()) return 4;
  return value.is_array() ? 5 : 6;
}

std::vector<std::string_view> sorted_keys(const Json& object) {
  std::vector<std::string_view> keys;
  for (const auto& entry : object.get_object()) keys.emplace_back(entry.key());
  std::ranges::sort(keys);
  return keys;
}

}  // namespace

std::weak_ordering compare(const Json& left, const Json& right, bool by_magnitude) {
  if (const auto order = type_rank(left) <=> type_rank(right); std::is_neq(order)) return order;
  if (left.is_number()) {
    const auto one = left.to_number<long double>();  // which holds every integer
    const auto other = right.to_number<long double>();
    if (one != other) return one < other ? std::weak_ordering::less : std::weak_ordering::greater;
    return by_magnitude ? std::weak_ordering::equivalent : left.is_double() <=> right.is_double();
  }
  if (left.is_string()) return left.get_string().compare(right.get_string()) <=> 0;
  if (left.is_array()) {
    return std::lexicographical_compare_three_way(
        left.get_array().begin(), left.get_array().end(), right.get_array().begin(), right.get_array().end(),
        [&](const Json& one, const Json& other) { return compare(one, other, by_magnitude); });
  }
  if (left.is_object()) {
    const std::vector<std::string_view> keys = sorted_keys(left);
    if (const auto order = keys <=> sorted_keys(right); std::is_neq(order)) return order;
    for (const std::string_view key : keys) {
      if (const auto order = compare(left.at(key), right.at(key), by_magnitude); std::is_neq(order)) return order;
    }
  }
  return std::weak_ordering::equivalent;
}

bool truthy(const Json& value) {
  if (value.is_number()) return value.to_number<double>() != 0;
  return !value.is_null() && value != false && value != "" && value != boost::json::array() &&
         value != boost::json::object();
}

std::string canonical(const Json& value) {
  if (value.is_double()) return fmt::format("{:#}", value.get_double() + 0.0);
  if (value.is_primitive()) return boost::json::serialize(value);
  std::string parts;
  const auto append = [&](const std::string& part) { parts += (parts.empty() ? "" : ",") + part; };
  if (value.is_array()) {
    for (const Json& element : value.get_array()) append(canonical(element));
    return "[" + parts + "]";
  }
  for (const std::string_view key : sorted_keys(value)) append(canonical(Json(key)) + ":" + canonical(value.at(key)));
  return "{" + parts + "}";
}

}  // namespace jertl::naive
