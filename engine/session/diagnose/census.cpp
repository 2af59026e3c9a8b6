#include "engine/session/diagnose/census.hpp"

#include <algorithm>

namespace jertl::engine::diagnose {
namespace {

using Move = Step::Move;

/// A field that these lack is looked for again by its check, and only if that would warn.
constexpr std::size_t kFactsForFields = 64;
constexpr std::size_t kMostParts = 64;  // that are looked at in one array, or inside one value
constexpr std::size_t kManyFields = 16;

std::uint64_t code_of(Step step) {
  return std::uint64_t{step.operand.word()} << 8 | static_cast<std::uint8_t>(step.move);
}

}  // namespace

void Place::need_sorts() {
  for (Place* place = this; place != nullptr; place = place->parent) place->is_typed = true;
}

Reach WatchedKind::reach() const { return {is_derived ? kMostDerivedFacts : kMostGivenFacts, is_derived}; }

WatchedKind& Census::kind(const std::string& name) {
  WatchedKind& kind = kinds_[name];
  if (kind.table != nullptr) return kind;
  kind.table = &memory_.kind(name);
  kind.value = &add_place(kind, nullptr, {Move::value});
  kind.key = &add_place(kind, nullptr, {Move::key});
  return kind;
}

WatchedKind* Census::find(const Kind& table) {
  const auto found = kinds_.find(table.shown.empty() ? table.name : table.shown);
  return found != kinds_.end() ? &found->second : nullptr;
}

Place& Census::below(Place& parent, Step step) {
  Place*& child = by_step_[{&parent, code_of(step)}];
  if (child == nullptr) parent.children.push_back(child = &add_place(*parent.kind, &parent, step));
  return *child;
}

Place& Census::add_place(WatchedKind& kind, Place* parent, Step step) {
  return *kind.places.emplace_back(&places_.emplace_back(Place{&kind, parent, step}));
}

bool Census::survey(WatchedKind& kind, Scope scope) {
  seen_before_.clear();
  for (Place* place : kind.places) {
    seen_before_.push_back(place->seen);
    if (scope == Scope::afresh) place->seen = 0;
  }
  Reach reach = kind.reach();
  reach.wants_older = scope != Scope::new_facts;
  // Which derived facts come first depends on the plan, so none of them is treated as coming first.
  const std::size_t thorough = kind.is_derived ? reach.most : kFactsForFields;
  std::size_t count = 0;
  visit_sample(memory_, *kind.table, reach, [&](const SampledFact& fact) {
    const bool typed_only = ++count > thorough;
    note(*kind.value, fact.value, typed_only);
    if (!fact.key.is_none() && kind.key->is_typed) note(*kind.key, fact.key, typed_only);
    return !typed_only || kind.value->is_typed || kind.key->is_typed;
  });
  return !std::ranges::equal(kind.places, seen_before_, {}, &Place::seen);
}

void Census::note(Place& place, Value value, bool typed_only) {
  place.seen |= sort_of(pool(), value);
  if (std::size_t allowance = kMostParts; place.is_deep) place.seen |= sorts_inside(place, value, allowance);
  if (place.children.empty()) return;
  if (value.is_object()) return note_members(place, value, typed_only);
  if (!value.is_array()) return;
  const std::span<const Value> elements = pool().elements(value);
  for (Place* child : place.children) {
    if (typed_only && !child->is_typed) continue;
    if (child->step.move == Move::any_element) {
      for (const Value element : elements.first(std::min(elements.size(), kMostParts)))
        note(*child, element, typed_only);
    } else if (child->step.move == Move::element && child->step.operand.small() < std::ssize(elements)) {
      note(*child, elements[static_cast<std::size_t>(child->step.operand.small())], typed_only);
    }
  }
}

void Census::note_members(Place& place, Value object, bool typed_only) {
  const std::span<const Value> values = pool().elements(object);
  const store::Shape shape = pool().shape_of(object);
  if (place.children.size() > std::max(kManyFields, 2 * values.size())) {
    for (std::size_t at = 0; at < values.size(); ++at) {
      const auto child = by_step_.find({&place, code_of({Move::field, pool().keys(shape)[at]})});
      if (child != by_step_.end()) note(*child->second, values[at], typed_only);
    }
    return;
  }
  for (Place* child : place.children) {
    if (child->step.move != Move::field || (typed_only && !child->is_typed)) continue;
    if (const std::int32_t at = pool().position(shape, child->step.operand); at >= 0) {
      note(*child, values[static_cast<std::size_t>(at)], typed_only);
    } else {
      child->seen |= kAbsent;
    }
  }
}

Sorts Census::sorts_inside(const Place& place, Value value, std::size_t& allowance) {
  Sorts sorts = sort_of(pool(), value);
  if (value.is_string() && place.is_ordered) sorts |= text_sorts_.of(pool().text(value));
  if (!value.is_array() && !value.is_object()) return sorts;
  for (const Value part : pool().elements(value)) {
    if (allowance == 0) break;
    sorts |= sorts_inside(place, part, --allowance);
  }
  return sorts;
}

}  // namespace jertl::engine::diagnose
