// Unification: sets of values that are the same, each with the parts that a rule mentions.
#include "lang/tooling/sameness.hpp"

#include <utility>

namespace jertl::lang {

Sameness::Value Sameness::unknown() {
  parents_.push_back(parents_.size());
  parts_.emplace_back();
  return parents_.back();
}

Sameness::Value Sameness::root(Value value) const {
  while (parents_[value] != value) value = parents_[value];
  return value;
}

Sameness::Value Sameness::variable(Slot slot) {
  if (!variables_.contains(slot)) variables_[slot] = unknown();
  return variables_[slot];
}

Sameness::Value Sameness::literal(const Literal& literal) {
  const std::string text = signature_of(literal);
  if (!literals_.contains(text)) literals_[text] = unknown();
  return literals_[text];
}

Sameness::Value Sameness::part(Value whole, const Step& step) {
  if (step == kWhole) return whole;
  if (!has_part(whole, step)) {
    const Value fresh = unknown();
    parts_[root(whole)][step] = fresh;
  }
  return parts_[root(whole)][step];
}

void Sameness::unite(Value one, Value other) {
  for (std::vector<std::pair<Value, Value>> pending{{one, other}}; !pending.empty();) {
    const Value kept = std::min(root(pending.back().first), root(pending.back().second));
    const Value merged = std::max(root(pending.back().first), root(pending.back().second));
    pending.pop_back();
    if (kept == merged) continue;
    parents_[merged] = kept;
    for (const auto& [step, value] : std::exchange(parts_[merged], {})) {
      pending.emplace_back(parts_[kept].emplace(step, value).first->second, value);
    }
  }
}

void Sameness::match(const Pattern& pattern, Value value) {
  if (const auto* constant = std::get_if<Literal>(&pattern.node)) {
    unite(value, literal(*constant));
  } else if (const auto* name = std::get_if<Variable>(&pattern.node)) {
    unite(value, variable(name->slot));
  } else if (const auto* guard = std::get_if<GuardPattern>(&pattern.node)) {
    assume(*guard->test, value);
  } else if (const auto* named = std::get_if<NamedPattern>(&pattern.node)) {
    unite(value, variable(named->slot));
    match(*named->inner, value);
  } else if (const auto* object = std::get_if<ObjectPattern>(&pattern.node)) {
    for (std::size_t i = 0; i < object->keys.size(); ++i)
      match(object->values[i], part(value, key_step(object->keys[i])));
    if (object->rest) unite(value, variable(*object->rest));  // the keys that it has, it has from the whole
  } else if (const auto* array = std::get_if<ArrayPattern>(&pattern.node)) {
    bool placed = true;
    for (std::size_t i = 0; i < array->elements.size(); ++i) {
      placed = placed && !std::holds_alternative<Splat>(array->elements[i].node);
      match(array->elements[i], placed ? part(value, index_step(i)) : unknown());
    }
  }
}

void Sameness::assume(const Expression& test, std::optional<Value> focus) {
  const auto* binary = std::get_if<Binary>(&test.node);
  if (binary != nullptr && binary->op == BinaryOperator::logical_and) {
    assume(*binary->left, focus);
    assume(*binary->right, focus);
  } else if (binary != nullptr && binary->op == BinaryOperator::equal) {
    unite(value_of(*binary->left, focus), value_of(*binary->right, focus));
  }
}

Sameness::Value Sameness::value_of(const Expression& expression, std::optional<Value> focus) {
  const auto& node = expression.node;
  if (const auto* constant = std::get_if<Literal>(&node)) return literal(*constant);
  if (const auto* name = std::get_if<Variable>(&node)) return variable(name->slot);
  if (const auto* embedded = std::get_if<Embedded>(&node)) return value_of(*embedded->inner, focus);
  if (const auto* array = std::get_if<ArrayExpression>(&node)) return array_of(*array, focus);
  if (const auto* object = std::get_if<ObjectExpression>(&node)) return object_of(*object, focus);
  if (const auto* member = std::get_if<Member>(&node))
    return part(value_of(*member->object, focus), key_step(member->name));
  if (const auto* binary = std::get_if<Binary>(&node); binary != nullptr && binary->op == BinaryOperator::index) {
    const auto* index = std::get_if<Literal>(&binary->right->node);
    const auto* key = index != nullptr ? std::get_if<std::string>(&index->value) : nullptr;
    if (key != nullptr) return part(value_of(*binary->left, focus), key_step(*key));
  }
  return focus && std::holds_alternative<Focus>(node) ? *focus : unknown();
}

Sameness::Value Sameness::array_of(const ArrayExpression& array, std::optional<Value> focus) {
  const Value whole = unknown();
  for (std::size_t i = 0; i < array.elements.size() && !std::holds_alternative<Spread>(array.elements[i].node); ++i) {
    const Value element = value_of(array.elements[i], focus);
    parts_[whole][index_step(i)] = element;
  }
  return whole;
}

Sameness::Value Sameness::object_of(const ObjectExpression& object, std::optional<Value> focus) {
  const Value whole = unknown();
  for (std::size_t i = 0; i < object.keys.size(); ++i) {
    const auto* spread = std::get_if<Spread>(&object.values[i].node);
    const Value value = value_of(spread != nullptr ? *spread->inner : object.values[i], focus);
    if (spread == nullptr) {
      parts_[whole][key_step(object.keys[i])] = value;
    } else {
      for (const auto& [step, inner] : parts_[root(value)]) parts_[whole][step] = inner;
    }
  }
  return whole;
}

std::set<Step> Sameness::places_of(Value value, Value whole) const {
  std::set<Step> places;
  if (same(value, whole)) places.insert(kWhole);
  for (const auto& [step, inner] : parts_[root(whole)]) {
    if (same(value, inner)) places.insert(step);
  }
  return places;
}

std::set<Slot> Sameness::variables_holding(Value value) const {
  std::set<Slot> slots;
  for (const auto& [slot, held] : variables_) {
    if (same(held, value)) slots.insert(slot);
  }
  return slots;
}

}  // namespace jertl::lang
