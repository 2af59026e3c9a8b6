// Reads a pattern as a template. The parts that bind nothing are given variables of their own.
#include "engine/oneshot/script.hpp"

#include "engine/bridge/names.hpp"

namespace jertl::engine {
namespace {

lang::Expression spread_of(Slot slot, Span span) {
  return {lang::Spread{std::make_shared<const lang::Expression>(lang::Expression{lang::Variable{slot}, span})}, span};
}

/// Changes `pattern` so that it binds all that it matches, and gives the template that puts that together again.
lang::Expression mirror_pattern(lang::Pattern& pattern, lang::Variables& variables) {
  const Span span = pattern.span;
  const auto new_slot = [&] {
    variables.emplace_back();
    return static_cast<Slot>(variables.size() - 1);
  };
  if (auto* splat = std::get_if<lang::Splat>(&pattern.node)) {
    splat->slot = splat->slot ? *splat->slot : new_slot();
    return spread_of(*splat->slot, span);
  }
  if (auto* array = std::get_if<lang::ArrayPattern>(&pattern.node)) {
    lang::ArrayExpression filled;
    for (lang::Pattern& element : array->elements) filled.elements.push_back(mirror_pattern(element, variables));
    return {std::move(filled), span};
  }
  if (auto* object = std::get_if<lang::ObjectPattern>(&pattern.node)) {
    lang::ObjectExpression filled{object->keys, {}};
    for (lang::Pattern& value : object->values) filled.values.push_back(mirror_pattern(value, variables));
    if (object->rest) {
      filled.keys.emplace_back();
      filled.values.push_back(spread_of(*object->rest, span));
    }
    return {std::move(filled), span};
  }
  const Slot slot = new_slot();
  pattern.node = lang::NamedPattern{slot, std::make_shared<const lang::Pattern>(pattern)};
  return {lang::Variable{slot}, span};
}

lang::Expression mirror_clause(lang::Operation::Clause& clause) {
  if (clause.pattern) {
    auto pattern = std::make_shared<lang::Pattern>(*clause.pattern);
    clause.pattern = pattern;
    return mirror_pattern(*pattern, clause.variables);
  }
  lang::ObjectExpression matches;
  for (lang::Condition& condition : clause.conditions) {
    auto* match = std::get_if<lang::MatchCondition>(&condition.node);
    if (match == nullptr) continue;
    matches.keys.push_back(clause.variables[lang::index_of(match->target)].name);
    matches.values.push_back(mirror_pattern(match->pattern, clause.variables));
  }
  return {std::move(matches), {}};
}

}  // namespace

Script mirror_of(const Script& script) {
  Script mirror = script;
  for (lang::Operation::Clause& clause : mirror.operation.clauses) {
    clause.result = std::make_shared<const lang::Expression>(mirror_clause(clause));
  }
  return mirror;
}

}  // namespace jertl::engine
