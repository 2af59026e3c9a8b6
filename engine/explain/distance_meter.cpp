#include "engine/explain/distance_meter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/session/io/load.hpp"
#include "lang/syntax/walk.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine::explain {
namespace {

using lang::Pattern;

// A fact about the right thing with the wrong amount is nearer than a fact about another thing.
constexpr double kFailedGuard = 1;
constexpr double kOtherLiteral = 2;
constexpr double kOtherThing = 5;
constexpr double kOtherShape = 20;

std::string field_path(const std::string& path, std::string_view key) {
  if (is_kind_name(key)) return fmt::format("{}.{}", path, key);
  std::string quoted = path + '[';
  store::append_json_string(quoted, key);
  return quoted + ']';
}

std::string element_path(const std::string& path, std::size_t at) { return fmt::format("{}[{}]", path, at); }

bool is_any_slice(const Pattern& part) {
  const auto* splat = std::get_if<lang::Splat>(&part.node);
  return splat != nullptr && !splat->slot;
}

/// From 0.9 for equal numbers up to 1, so that of two facts the one with the closer number is nearer.
double closeness(const Pool& pool, Value wanted, Value value) {
  if (!wanted.is_number() || !value.is_number()) return 1;
  const double gap = std::abs(pool.as_double(wanted) - pool.as_double(value));
  return 1 - 0.1 / (1 + std::log1p(gap));
}

}  // namespace

Distance DistanceMeter::measure(const Pattern& pattern, Value value, const Bindings& bindings) {
  Walk walk{bindings};
  compare(pattern, value, "", walk);
  return std::move(walk.distance);
}

Distance DistanceMeter::measure(const lang::FactCondition& condition, Value value, Value key,
                                const Bindings& bindings) {
  Walk walk{bindings};
  if (condition.key && key.is_none()) {
    walk.distance = {kOtherShape, {"it has no key"}};
  } else if (condition.key) {
    walk.wished = true;
    compare(*condition.key, key, "its key", walk);
    walk.wished = false;
  }
  compare(condition.pattern, value, "", walk);
  return std::move(walk.distance);
}

void DistanceMeter::compare(const Pattern& pattern, Value value, const std::string& path, Walk& walk) {
  program_.context.budget.tick();
  std::visit(Overloaded{[](const lang::Wildcard&) {},
                        [&](const lang::Literal& node) {
                          const double weight = walk.wished ? kOtherThing : kOtherLiteral;
                          compare_values(constant_of(pool_, node), value, path, weight, walk);
                        },
                        [&](const lang::Variable& node) { compare_variable(node.slot, value, path, walk); },
                        [&](const lang::NamedPattern& node) {
                          compare_variable(node.slot, value, path, walk);
                          compare(*node.inner, value, path, walk);
                        },
                        [&](const lang::ObjectPattern& node) { compare_object(node, value, path, walk); },
                        [&](const lang::ArrayPattern&) { compare_array(pattern, value, path, walk); },
                        [&](const auto&) { compare_whole(pattern, value, path, walk); }},
             pattern.node);
}

void DistanceMeter::compare_variable(Slot slot, Value value, const std::string& path, Walk& walk) {
  Value& held = walk.bindings[lang::index_of(slot)];
  if (!held.is_none()) return compare_values(held, value, path, kOtherThing, walk);
  held = value;
  const bool wished = std::exchange(walk.wished, true);
  for (const Demand::Wish& wish : wishes_) {
    if (wish.slot == slot) compare(wish.pattern, value, path, walk);
  }
  walk.wished = wished;
}

// Values of one shape are followed down to their first difference.
void DistanceMeter::compare_values(Value wanted, Value value, const std::string& path, double weight,
                                   Walk& walk) const {
  if (wanted == value) return;
  const bool are_objects = wanted.is_object() && value.is_object() && pool_.shape_of(wanted) == pool_.shape_of(value);
  if (are_objects ||
      (wanted.is_array() && value.is_array() && pool_.elements(wanted).size() == pool_.elements(value).size())) {
    const auto parts = pool_.elements(value);
    const auto [wanted_part, part] = std::ranges::mismatch(pool_.elements(wanted), parts);
    const auto at = static_cast<std::size_t>(part - parts.begin());
    const std::string deeper =
        are_objects ? field_path(path, pool_.text(pool_.keys(pool_.shape_of(value))[at])) : element_path(path, at);
    return compare_values(*wanted_part, *part, deeper, weight, walk);
  }
  std::string need = "be " + quoter_.brief(wanted);
  if (pool_.equal(wanted, value)) need += "; an integer is never the same value as a float";
  note(value, path, need, weight * closeness(pool_, wanted, value), walk);
}

void DistanceMeter::compare_object(const lang::ObjectPattern& object, Value value, const std::string& path,
                                   Walk& walk) {
  if (!value.is_object()) return note(value, path, "be an object", kOtherShape, walk);
  for (std::size_t at = 0; at < object.keys.size(); ++at) {
    const std::string deeper = field_path(path, object.keys[at]);
    if (const Value field = pool_.field(value, pool_.string(object.keys[at])); !field.is_none()) {
      compare(object.values[at], field, deeper, walk);
    } else {
      walk.distance.weight += kOtherLiteral;
      walk.distance.differences.push_back(deeper + " is missing");
    }
  }
  if (!object.rest) return;
  std::vector<Value> keys;
  std::vector<Value> values;
  for (const Value key : pool_.keys(pool_.shape_of(value))) {
    if (std::ranges::count(object.keys, pool_.text(key)) > 0) continue;
    keys.push_back(key);
    values.push_back(pool_.field(value, key));
  }
  compare_variable(*object.rest, pool_.object(keys, values), path, walk);
}

void DistanceMeter::compare_array(const Pattern& pattern, Value value, const std::string& path, Walk& walk) {
  if (!value.is_array()) return note(value, path, "be an array", kOtherShape, walk);
  const std::vector<Pattern>& parts = std::get<lang::ArrayPattern>(pattern.node).elements;
  const std::span<const Value> elements = pool_.elements(value);
  if (parts.size() == 3 && is_any_slice(parts[0]) && is_any_slice(parts[2]) && !elements.empty() &&
      !std::holds_alternative<lang::Splat>(parts[1].node)) {
    return compare_with_nearest(parts[1], value, path, walk);
  }
  const auto is_splat = [](const Pattern& part) { return std::holds_alternative<lang::Splat>(part.node); };
  if (std::ranges::any_of(parts, is_splat)) return compare_whole(pattern, value, path, walk);
  if (parts.size() != elements.size()) {
    return note(value, path, fmt::format("have a length of {}", parts.size()), kOtherShape, walk);
  }
  for (std::size_t at = 0; at < parts.size(); ++at) compare(parts[at], elements[at], element_path(path, at), walk);
}

void DistanceMeter::compare_with_nearest(const Pattern& element, Value array, const std::string& path, Walk& walk) {
  const std::span<const Value> elements = pool_.elements(array);
  std::optional<Walk> best;
  for (std::size_t at = 0; at < elements.size(); ++at) {
    Walk trial = walk;
    compare(element, elements[at], element_path(path, at), trial);
    if (!best || trial.distance.weight < best->distance.weight) best = std::move(trial);
  }
  walk = std::move(*best);
}

void DistanceMeter::compare_whole(const Pattern& pattern, Value value, const std::string& path, Walk& walk) {
  const auto was_passed_over = [&](Slot slot) {
    const Span origin = variables_[lang::index_of(slot)].span;
    return walk.bindings[lang::index_of(slot)].is_none() && origin < pattern.span;
  };
  const std::vector<Slot> slots = lang::slots_of(pattern);
  if (walk.distance.weight > 0 && std::ranges::any_of(slots, was_passed_over)) return;
  const Bindings before = walk.bindings;
  const std::size_t errors = program_.runtime.tolerated();
  if (try_match(pattern, value, walk.bindings)) {
    for (const Slot slot : slots) {
      Value& held = walk.bindings[lang::index_of(slot)];
      if (held != before[lang::index_of(slot)]) compare_variable(slot, std::exchange(held, Value::none()), path, walk);
    }
    return;
  }
  const auto* guard = std::get_if<lang::GuardPattern>(&pattern.node);
  std::string need =
      guard != nullptr ? "satisfy " + quoter_.text(guard->test->span) : "match " + quoter_.text(pattern.span);
  if (program_.runtime.tolerated() != errors) need += ", which fails: " + last_error(program_.runtime);
  note(value, path, need, guard != nullptr ? kFailedGuard : kOtherLiteral, walk);
}

bool DistanceMeter::try_match(const Pattern& pattern, Value value, Bindings& bindings) {
  const auto subject = static_cast<Slot>(bindings.size());
  bindings.push_back(value);
  const std::pair key(&pattern, bound_in(bindings));
  auto found = matchers_.find(key);
  if (found == matchers_.end()) {
    const lang::Conditions conditions{{lang::MatchCondition{subject, pattern}, pattern.span}};
    found = matchers_.try_emplace(key, program_, conditions, bindings).first;
  }
  Inquiry& matcher = found->second;
  const bool matched = !matcher.for_each(bindings, [&] {
    bindings = matcher.bindings();
    return false;
  });
  bindings.pop_back();
  return matched;
}

void DistanceMeter::note(Value value, const std::string& path, const std::string& need, double weight,
                         Walk& walk) const {
  walk.distance.weight += weight;
  walk.distance.differences.push_back(
      fmt::format("{} is {}, but must {}", path.empty() ? "it" : path, quoter_.brief(value), need));
}

}  // namespace jertl::engine::explain
