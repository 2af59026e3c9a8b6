// A RuleReader on conditions and patterns.
#include <algorithm>
#include <utility>

#include "engine/eval/evaluator.hpp"
#include "engine/session/diagnose/rule_reader.hpp"

namespace jertl::engine::diagnose {

RuleReader::RuleReader(const lang::Rule& rule, const std::vector<bool>& ordering, Census& census, Checks& checks)
    : rule_(rule),
      ordering_(ordering),
      census_(census),
      checks_(checks),
      variables_(rule.variables.size()),
      order_{&rule} {
  read(rule.conditions);
  if (rule.by) put_in_order(origin_of(*rule.by));
}

WatchedKind* RuleReader::kind_named_by(Slot slot) const {
  const std::optional<Origin>& origin = variables_[lang::index_of(slot)];
  return origin && origin->exact != nullptr ? origin->exact->place->kind : nullptr;
}

void RuleReader::finish() {
  for (FieldCheck& check : fields_) checks_.all.emplace_back(std::move(check));
  for (MeetingCheck& check : meetings_) checks_.all.emplace_back(std::move(check));
  order_.minds_null = order_.minds_null && !mentions_null_;
  if (!order_.operands.places.empty()) checks_.all.emplace_back(std::move(order_));
}

void RuleReader::read(const lang::Conditions& conditions) {
  for (const lang::Condition& condition : conditions) read(condition);
}

void RuleReader::read(const lang::Condition& condition) {
  const auto read_fact = [&](const lang::FactCondition& fact) {
    const auto origin_at = [&](Place* WatchedKind::*root) {
      if (fact.kind.empty()) return Origin{};
      Place* place = census_.kind(fact.kind).*root;
      return Origin{&checks_.positions.emplace_back(Position{nullptr, nullptr, place}), {place}};
    };
    if (!fact.kind.empty()) kinds_read_.push_back(&census_.kind(fact.kind));
    const lang::Condition* outer = std::exchange(condition_, &condition);
    if (fact.key) read(*fact.key, origin_at(&WatchedKind::key));
    read(fact.pattern, origin_at(&WatchedKind::value));
    condition_ = outer;
  };
  // A variable that the branches bind comes from any of them.
  const auto read_branches = [&](const lang::Disjunction& disjunction) {
    const std::vector<std::optional<Origin>> before = variables_;
    std::vector<std::optional<Origin>> after = variables_;
    for (const lang::Conditions& branch : disjunction.branches) {
      read(branch);
      for (std::size_t slot = 0; slot < before.size(); ++slot) {
        if (before[slot] || !variables_[slot]) continue;
        after[slot] ? after[slot]->add(*variables_[slot]) : void(after[slot] = variables_[slot]);
      }
      variables_ = before;
    }
    variables_ = std::move(after);
  };
  std::visit(Overloaded{
                 read_fact,
                 read_branches,
                 [&](const lang::MatchCondition& match) {
                   const lang::Condition* outer = std::exchange(condition_, &condition);
                   read(match.pattern, variables_[lang::index_of(match.target)].value_or(Origin{}));
                   condition_ = outer;
                 },
                 [&](const lang::GuardCondition& guard) { origin_of(*guard.test); },
                 [&](const lang::Assignment& assignment) {
                   variables_[lang::index_of(assignment.target)] = origin_of(*assignment.value);
                 },
                 [&](const lang::Existence& existence) { read(existence.inner); },
             },
             condition.node);
}

void RuleReader::read(const lang::Pattern& pattern, const Origin& subject) {
  const auto read_choices = [&](const lang::Alternatives& alternatives) {
    const auto is_literal = [](const lang::Pattern& one) { return std::holds_alternative<lang::Literal>(one.node); };
    if (std::ranges::all_of(alternatives.choices, is_literal))
      return meet_literals(alternatives.choices, subject, pattern.span);
    // One choice may well be for facts of another sort, so none of their meetings is a mistake.
    const std::size_t meetings = meetings_.size();
    for (const lang::Pattern& choice : alternatives.choices) read(choice, subject);
    meetings_.resize(meetings);
  };
  std::visit(Overloaded{
                 read_choices,
                 [&](const lang::Literal&) {
                   meet_literals({&pattern, 1}, subject, pattern.span);
                 },
                 [&](const lang::Variable& variable) { meet_variable(variable.slot, subject, pattern.span); },
                 [&](const lang::ArrayPattern&) { read_array(pattern, subject); },
                 [&](const lang::ObjectPattern& object) {
                   for (std::size_t at = 0; at < object.keys.size(); ++at)
                     read(object.values[at],
                          descend_to_field(subject, object.keys[at], object.values[at].span, &pattern));
                   if (object.rest) variables_[lang::index_of(*object.rest)] = Origin{nullptr, subject.places};
                 },
                 [&](const lang::GuardPattern& guard) { read(*guard.test, subject); },
                 [&](const lang::NamedPattern& named) {
                   meet_variable(named.slot, subject, pattern.span);
                   read(*named.inner, subject);
                 },
                 [&](const lang::MatcherPattern& matcher) {
                   if (ordering_[matcher.function]) put_in_order(subject);
                 },
                 [](const auto&) {},
             },
             pattern.node);
}

void RuleReader::read_array(const lang::Pattern& pattern, const Origin& subject) {
  std::int64_t index = 0;
  bool follows_splat = false;
  for (const lang::Pattern& element : std::get<lang::ArrayPattern>(pattern.node).elements) {
    if (const auto* splat = std::get_if<lang::Splat>(&element.node)) {
      follows_splat = true;
      if (splat->slot) variables_[lang::index_of(*splat->slot)] = Origin{nullptr, subject.places};
      continue;
    }
    const Step step = follows_splat ? Step{Step::Move::any_element} : Step{Step::Move::element, Value::small(index++)};
    read(element, descend(subject, step, &pattern));
  }
}

void RuleReader::meet_variable(Slot slot, const Origin& subject, Span span) {
  std::optional<Origin>& origin = variables_[lang::index_of(slot)];
  if (!origin) {
    origin = subject;
  } else if (subject.exact != nullptr && (origin->exact == nullptr || origin->exact->place != subject.exact->place)) {
    meetings_.push_back({.span = span,
                         .found = subject.exact,
                         .wanted = *origin,
                         .variable = rule_.variables[lang::index_of(slot)].name,
                         .rule = &rule_,
                         .condition = condition_,
                         .slot = slot});
  }
}

// A word where today's facts have only numbers, such as "unlimited", is no mistake.
void RuleReader::meet_literals(std::span<const lang::Pattern> choices, const Origin& subject, Span span) {
  MeetingCheck check{span, subject.exact};
  for (const lang::Pattern& choice : choices) {
    const auto& literal = std::get<lang::Literal>(choice.node);
    mentions_null_ = mentions_null_ || std::holds_alternative<std::nullptr_t>(literal.value);
    const auto* text = std::get_if<std::string>(&literal.value);
    if (text != nullptr && !spells_a_number(*text)) continue;
    const Value value = constant_of(census_.pool(), literal);
    if (!value.is_number() && !value.is_string()) continue;
    check.literals.push_back(value);
    check.wanted.made |= sort_of(census_.pool(), value);
  }
  if (subject.exact != nullptr && !check.literals.empty()) meetings_.push_back(std::move(check));
}

Origin RuleReader::descend(const Origin& whole, Step step, const lang::Pattern* container) {
  if (whole.exact == nullptr) return whole;
  Place* place = &census_.below(*whole.exact->place, step);
  return {&checks_.positions.emplace_back(Position{whole.exact, container, place}), {place}};
}

Origin RuleReader::descend_to_field(const Origin& object, const std::string& name, Span span,
                                    const lang::Pattern* container) {
  if (object.exact == nullptr) return object;
  Origin field = descend(object, {Step::Move::field, constant_of(census_.pool(), name)}, container);
  auto check = std::ranges::find(fields_, object.exact, &FieldCheck::object);
  if (check == fields_.end()) check = fields_.insert(check, {object.exact});
  check->fields.push_back({field.exact->place, span, container != nullptr});
  return field;
}

}  // namespace jertl::engine::diagnose
