#include "engine/explain/demand.hpp"

#include <algorithm>

#include "engine/explain/outline.hpp"

namespace jertl::engine::explain {
namespace {

using lang::Expression;
using lang::Pattern;

bool is_spread(const Expression& part) { return std::holds_alternative<lang::Spread>(part.node); }
bool is_splat(const Pattern& part) { return std::holds_alternative<lang::Splat>(part.node); }

bool demand_elements(const lang::ArrayExpression& array, Value value, Pool& pool, Bindings& known) {
  if (!value.is_array()) return false;
  const std::span<const Value> elements = pool.elements(value);
  const auto spreads = static_cast<std::size_t>(std::ranges::count_if(array.elements, is_spread));
  const std::size_t fixed = array.elements.size() - spreads;
  if (spreads == 0 ? elements.size() != fixed : elements.size() < fixed) return false;
  std::size_t next = 0;
  for (const Expression& part : array.elements) {
    const auto* spread = std::get_if<lang::Spread>(&part.node);
    if (spread != nullptr && (spreads > 1 || !spread->inner)) return true;
    const std::size_t width = spread != nullptr ? elements.size() - fixed : 1;
    const Value taken = spread != nullptr ? pool.array(elements.subspan(next, width)) : elements[next];
    if (!demand_value(spread != nullptr ? *spread->inner : part, taken, pool, known)) return false;
    next += width;
  }
  return true;
}

bool demand_fields(const lang::ObjectExpression& object, Value value, Pool& pool, Bindings& known) {
  return value.is_object() && std::ranges::all_of(object.keys, [&](const std::string& key) {
           const Expression* part = field_of(object, key);
           const Value field = part != nullptr ? pool.field(value, pool.string(key)) : Value::none();
           return part == nullptr || (!field.is_none() && demand_value(*part, field, pool, known));
         });
}

/// Walks a template and a pattern side by side.
struct Demander {
  bool match(const Expression& filling, const Pattern& pattern) const {
    if (const auto* embedded = std::get_if<lang::Embedded>(&filling.node)) return match(*embedded->inner, pattern);
    if (const auto* member = std::get_if<lang::Member>(&filling.node)) {
      // A missing key reads as null too.
      if (only_value(pattern, bindings, pool).is_null()) return true;
      return match(*member->object, {lang::ObjectPattern{{member->name}, {pattern}}, pattern.span});
    }
    if (const Value value = only_value(pattern, bindings, pool); !value.is_none()) {
      return demand_value(filling, value, pool, demand.known);
    }
    if (const auto* named = std::get_if<lang::NamedPattern>(&pattern.node)) return match(filling, *named->inner);
    return std::visit([&](const auto& node) { return match_node(node, pattern); }, filling.node);
  }

  bool match_node(const lang::Variable& variable, const Pattern& pattern) const {
    Pattern wish = closed_outline(pattern, bindings, pool);
    if (!is_wildcard(wish)) demand.wishes.push_back({variable.slot, std::move(wish)});
    return true;
  }

  static bool match_node(const lang::Literal& /*literal*/, const Pattern& pattern) {
    return !std::holds_alternative<lang::ArrayPattern>(pattern.node) &&
           !std::holds_alternative<lang::ObjectPattern>(pattern.node);
  }

  bool match_node(const lang::ArrayExpression& array, const Pattern& pattern) const {
    const auto* wanted = std::get_if<lang::ArrayPattern>(&pattern.node);
    if (wanted == nullptr) return !std::holds_alternative<lang::ObjectPattern>(pattern.node);
    const std::size_t shared = std::min(array.elements.size(), wanted->elements.size());
    for (std::size_t at = 0; at < shared; ++at) {
      if (is_spread(array.elements[at]) || is_splat(wanted->elements[at])) return true;
      if (!match(array.elements[at], wanted->elements[at])) return false;
    }
    return std::all_of(array.elements.begin() + std::ptrdiff_t(shared), array.elements.end(), is_spread) &&
           std::all_of(wanted->elements.begin() + std::ptrdiff_t(shared), wanted->elements.end(), is_splat);
  }

  bool match_node(const lang::ObjectExpression& object, const Pattern& pattern) const {
    const auto* wanted = std::get_if<lang::ObjectPattern>(&pattern.node);
    if (wanted == nullptr) return !std::holds_alternative<lang::ArrayPattern>(pattern.node);
    for (std::size_t at = 0; at < wanted->keys.size(); ++at) {
      if (!match_field(object, wanted->keys[at], wanted->values[at])) return false;
    }
    return true;
  }

  template <class Computed>
  static bool match_node(const Computed& /*computed*/, const Pattern& /*pattern*/) {
    return true;
  }

  bool match_field(const lang::ObjectExpression& object, const std::string& key, const Pattern& pattern) const {
    if (const Expression* part = field_of(object, key)) return match(*part, pattern);
    const auto spreads = std::ranges::count_if(object.values, is_spread);
    if (spreads != 1 || std::ranges::count(object.keys, key) > 0) return spreads > 0;
    const lang::Spread& spread = std::get<lang::Spread>(std::ranges::find_if(object.values, is_spread)->node);
    return match(*spread.inner, {lang::ObjectPattern{{key}, {pattern}}, pattern.span});
  }

  const Bindings& bindings;
  Pool& pool;
  Demand& demand;
};

}  // namespace

bool demand_value(const Expression& filling, Value value, Pool& pool, Bindings& known) {
  return std::visit(
      Overloaded{[&](const lang::Variable& node) {
                   Value& held = known[lang::index_of(node.slot)];
                   if (held.is_none()) held = value;
                   return held == value;
                 },
                 [&](const lang::Literal& node) { return constant_of(pool, node) == value; },
                 [&](const lang::Embedded& node) { return demand_value(*node.inner, value, pool, known); },
                 [&](const lang::ArrayExpression& node) { return demand_elements(node, value, pool, known); },
                 [&](const lang::ObjectExpression& node) { return demand_fields(node, value, pool, known); },
                 [](const auto&) { return true; }},
      filling.node);
}

bool demand_match(const Expression& filling, const Pattern& pattern, const Bindings& bindings, Pool& pool,
                  Demand& demand) {
  return Demander{bindings, pool, demand}.match(filling, pattern);
}

Value only_value(const Pattern& pattern, const Bindings& bindings, Pool& pool) {
  const auto array_of = [&](const lang::ArrayPattern& array) {
    std::vector<Value> elements;
    for (const Pattern& part : array.elements) {
      if (elements.emplace_back(only_value(part, bindings, pool)).is_none()) return Value::none();
    }
    return pool.array(elements);
  };
  return std::visit(Overloaded{[&](const lang::Literal& node) { return constant_of(pool, node); },
                               [&](const lang::Variable& node) { return bindings[lang::index_of(node.slot)]; },
                               [&](const lang::NamedPattern& node) { return bindings[lang::index_of(node.slot)]; },
                               array_of, [](const auto&) { return Value::none(); }},
                    pattern.node);
}

const Expression* field_of(const lang::ObjectExpression& object, std::string_view key) {
  for (std::size_t at = object.keys.size(); at-- > 0 && !is_spread(object.values[at]);) {
    if (object.keys[at] == key) return &object.values[at];
  }
  return nullptr;
}

}  // namespace jertl::engine::explain
