#include "tests/model/naive/overlay.hpp"

namespace jertl::naive {
namespace {

Json merge_object(const Json& old, const lang::ObjectExpression& overlay, Matching& matching) {
  boost::json::object merged = old.is_object() ? old.get_object() : boost::json::object();
  for (std::size_t index = 0; index < overlay.keys.size(); ++index) {
    if (const auto* spread = std::get_if<lang::Spread>(&overlay.values[index].node)) {
      const Json more = matching.evaluate(*spread->inner);
      if (!more.is_object()) throw Failure("only an object has keys to set");
      for (const auto& entry : more.get_object()) merged[entry.key()] = entry.value();
    } else {
      Json& value = merged[overlay.keys[index]];
      value = with_overlay(value, overlay.values[index], matching);
    }
  }
  return merged;
}

Json extend_array(const Json& old, const lang::ArrayExpression& overlay, Matching& matching) {
  boost::json::array extended;
  for (const lang::Expression& element : overlay.elements) {
    const auto* const spread = std::get_if<lang::Spread>(&element.node);
    if (spread == nullptr) {
      extended.push_back(matching.evaluate(element));
      continue;
    }
    const Json part = spread->inner ? matching.evaluate(*spread->inner) : old;
    if (part.is_null() && !spread->inner) continue;
    if (!part.is_array()) throw Failure("only an array has elements to keep");
    extended.insert(extended.end(), part.get_array().begin(), part.get_array().end());
  }
  return extended;
}

/// The `q` of `[*_, q, *_]`.
const lang::Pattern* element_pattern(const lang::Pattern& pattern) {
  const auto* const array = std::get_if<lang::ArrayPattern>(&pattern.node);
  const auto is_splat = [&](std::size_t index) {
    return std::holds_alternative<lang::Splat>(array->elements[index].node);
  };
  return array != nullptr && array->elements.size() == 3 && is_splat(0) && is_splat(2) ? &array->elements[1] : nullptr;
}

bool goes_inside(const lang::Pattern& pattern) {
  const auto* const object = std::get_if<lang::ObjectPattern>(&pattern.node);
  return object != nullptr ? !object->keys.empty() : element_pattern(pattern) != nullptr;
}

}  // namespace

Json with_overlay(const Json& old, const lang::Expression& overlay, Matching& matching) {
  if (const auto* object = std::get_if<lang::ObjectExpression>(&overlay.node))
    return merge_object(old, *object, matching);
  if (const auto* array = std::get_if<lang::ArrayExpression>(&overlay.node)) return extend_array(old, *array, matching);
  return matching.evaluate(overlay);
}

Json without_overlay(const Json& old, const lang::Pattern& overlay, Matching& matching) {
  if (const lang::Pattern* const element = element_pattern(overlay); element != nullptr && old.is_array()) {
    boost::json::array kept;
    for (const Json& value : old.get_array()) {
      if (!matching.matches(*element, value)) kept.push_back(value);
    }
    return kept;
  }
  const auto* const object = std::get_if<lang::ObjectPattern>(&overlay.node);
  if (object == nullptr || !old.is_object()) return old;
  boost::json::object kept = old.get_object();
  for (std::size_t index = 0; index < object->keys.size(); ++index) {
    Json* const value = kept.if_contains(object->keys[index]);
    if (value == nullptr) continue;
    if (goes_inside(object->values[index])) {
      *value = without_overlay(*value, object->values[index], matching);
    } else if (matching.matches(object->values[index], *value)) {
      kept.erase(object->keys[index]);
    }
  }
  return kept;
}

}  // namespace jertl::naive
