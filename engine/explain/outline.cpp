#include "engine/explain/outline.hpp"

#include <limits>

#include "lang/syntax/walk.hpp"

namespace jertl::engine::explain {
namespace {

using lang::Pattern;

lang::Literal literal_of(Value value, const Pool& pool) {
  if (value.is_null()) return {nullptr};
  if (value.is_string()) return {std::string(pool.text(value))};
  if (pool.is_float(value)) return {pool.as_double(value)};
  if (!value.is_number()) return {value == Value::boolean(true)};
  const store::Wide number = pool.as_integer(value);
  if (number > std::numeric_limits<std::int64_t>::max()) return {static_cast<std::uint64_t>(number)};
  return {static_cast<std::int64_t>(number)};
}

Pattern spelled_out(Value value, Span span, const Pool& pool) {
  constexpr std::size_t kDeepest = 3;
  constexpr std::size_t kLongest = 16;
  if (!value.is_array() && !value.is_object()) return {literal_of(value, pool), span};
  if (pool.depth(value) > kDeepest || pool.elements(value).size() > kLongest) return {lang::Wildcard{}, span};
  std::vector<Pattern> parts;
  for (const Value part : pool.elements(value)) parts.push_back(spelled_out(part, span, pool));
  if (value.is_array()) return {lang::ArrayPattern{std::move(parts)}, span};
  lang::ObjectPattern object{.values = std::move(parts)};
  for (const Value key : pool.keys(pool.shape_of(value))) object.keys.emplace_back(pool.text(key));
  return {std::move(object), span};
}

Pattern outline_object(const lang::ObjectPattern& object, Span span, const Bindings& bindings, LeafMap map) {
  lang::ObjectPattern loose;
  for (std::size_t at = 0; at < object.keys.size(); ++at) {
    Pattern value = outline(object.values[at], bindings, map);
    if (is_wildcard(value)) continue;
    loose.keys.push_back(object.keys[at]);
    loose.values.push_back(std::move(value));
  }
  if (loose.keys.empty()) return {lang::Wildcard{}, span};
  return {std::move(loose), span};
}

Pattern outline_array(const lang::ArrayPattern& array, Span span, const Bindings& bindings, LeafMap map) {
  lang::ArrayPattern loose;
  bool is_blank = true;
  for (const Pattern& element : array.elements) {
    const bool is_splat = std::holds_alternative<lang::Splat>(element.node);
    loose.elements.push_back(is_splat ? Pattern{lang::Splat{}, element.span} : outline(element, bindings, map));
    is_blank = is_blank && (is_splat || is_wildcard(loose.elements.back()));
  }
  if (is_blank) return {lang::Wildcard{}, span};
  return {std::move(loose), span};
}

}  // namespace

Pattern outline(const Pattern& pattern, const Bindings& bindings, LeafMap map) {
  const auto is_known = [&](Slot slot) { return !bindings[lang::index_of(slot)].is_none(); };
  const auto blank = [&] { return Pattern{lang::Wildcard{}, pattern.span}; };
  return std::visit(
      Overloaded{[&](const lang::Wildcard&) { return blank(); },
                 [&](const lang::Variable& node) { return is_known(node.slot) ? map(pattern) : blank(); },
                 [&](const lang::NamedPattern& node) {
                   return is_known(node.slot) ? map({lang::Variable{node.slot}, pattern.span})
                                              : outline(*node.inner, bindings, map);
                 },
                 [&](const lang::ArrayPattern& node) { return outline_array(node, pattern.span, bindings, map); },
                 [&](const lang::ObjectPattern& node) { return outline_object(node, pattern.span, bindings, map); },
                 [&](const auto&) { return lang::slots_of(pattern).empty() ? map(pattern) : blank(); }},
      pattern.node);
}

Pattern closed_outline(const Pattern& pattern, const Bindings& bindings, const Pool& pool) {
  return outline(pattern, bindings, [&](const Pattern& leaf) {
    const auto* variable = std::get_if<lang::Variable>(&leaf.node);
    return variable != nullptr ? spelled_out(bindings[lang::index_of(variable->slot)], leaf.span, pool) : leaf;
  });
}

}  // namespace jertl::engine::explain
