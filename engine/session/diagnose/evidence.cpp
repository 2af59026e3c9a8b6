#include "engine/session/diagnose/evidence.hpp"

#include <algorithm>
#include <utility>

#include "store/formats/json/json_writer.hpp"

namespace jertl::engine::diagnose {
namespace {

/// False if `pattern` is a text or a boolean, and `value` another.
bool may_match(const Pool& pool, const lang::Pattern& pattern, Value value) {
  const auto* literal = std::get_if<lang::Literal>(&pattern.node);
  if (literal == nullptr) return true;
  if (const auto* truth = std::get_if<bool>(&literal->value)) return value == Value::boolean(*truth);
  const auto* text = std::get_if<std::string>(&literal->value);
  return text == nullptr || (value.is_string() && pool.text(value) == *text);
}

}  // namespace

Runtime& Evidence::runtime() {
  if (runtime_) return *runtime_;
  Runtime& runtime = runtime_.emplace(pool(), budget_, rules_.module, rules_.options.functions, max_depth_, false);
  runtime.mute(true);
  return runtime;
}

const Evidence::Sample& Evidence::sample(WatchedKind& kind) {
  const auto [entry, is_first] = samples_.try_emplace(&kind);
  Sample& sample = entry->second;
  if (!is_first) return sample;
  sample.is_whole = visit_sample(census_.memory(), *kind.table, kind.reach(), [&](const SampledFact& fact) {
    sample.facts.push_back(fact);
    return true;
  });
  budget_.tick(sample.facts.size() / 8);
  if (kind.is_derived) {
    std::ranges::sort(sample.facts, [&](const SampledFact& one, const SampledFact& other) {
      return one.is_new != other.is_new ? one.is_new : std::is_lt(pool().compare(one.value, other.value));
    });
  }
  return sample;
}

void Evidence::visit_values(const Position& position, const SampledFact& fact,
                            store::FunctionRef<void(Value)> visit) const {
  const Step step = position.place->step;
  if (position.parent == nullptr) {
    if (const Value root = step.move == Step::Move::key ? fact.key : fact.value; !root.is_none()) visit(root);
    return;
  }
  visit_values(*position.parent, fact, [&](Value whole) {
    if (step.move == Step::Move::field ? !whole.is_object() : !whole.is_array()) return;
    if (position.container != nullptr && !is_meant(*position.container, whole, step)) return;
    const std::span<const Value> elements = pool().elements(whole);
    if (step.move == Step::Move::any_element) {
      for (const Value element : elements) visit(element);
    } else if (step.move == Step::Move::element) {
      if (step.operand.small() < std::ssize(elements)) visit(elements[static_cast<std::size_t>(step.operand.small())]);
    } else if (const Value field = pool().field(whole, step.operand); !field.is_none()) {
      visit(field);
    }
  });
}

bool Evidence::is_meant(const lang::Pattern& container, Value whole, Step step) const {
  if (const auto* object = std::get_if<lang::ObjectPattern>(&container.node)) {
    for (std::size_t at = 0; at < object->keys.size(); ++at) {
      if (!std::holds_alternative<lang::Literal>(object->values[at].node)) continue;
      const Value key = pool().find_string(object->keys[at]);
      if (key != step.operand && !may_match(pool(), object->values[at], pool().field(whole, key))) return false;
    }
    return true;
  }
  const std::vector<lang::Pattern>& patterns = std::get<lang::ArrayPattern>(container.node).elements;
  const std::span<const Value> elements = pool().elements(whole);
  for (std::size_t at = 0; at < patterns.size(); ++at) {
    if (std::holds_alternative<lang::Splat>(patterns[at].node)) return true;
    const bool is_the_step = step.operand == Value::small(static_cast<std::int64_t>(at));
    if (at == elements.size() || (!is_the_step && !may_match(pool(), patterns[at], elements[at]))) return false;
  }
  return patterns.size() == elements.size();
}

std::string Evidence::spell(Value value) const {
  constexpr std::size_t kWidth = 80;
  return store::brief_json(pool(), value, kWidth);
}

void Evidence::warn(Span span, std::string message, std::string hint) {
  warnings_.push_back({lang::Severity::warning, span, std::move(message), {std::move(hint)}});
}

}  // namespace jertl::engine::diagnose
