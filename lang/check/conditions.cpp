// Resolves conditions, and tells a target that is a variable from one that is a kind.
#include <fmt/core.h>

#include <utility>

#include "lang/check/resolver.hpp"

namespace jertl::lang {
namespace {

template <class Node>
void append(Conditions& list, Node node, Span span) {
  Condition& condition = list.emplace_back();
  condition.node.emplace<Node>(std::move(node));
  condition.span = span;
}

}  // namespace

Conditions Resolver::conditions(const std::vector<Term>& terms) {
  Conditions list;
  list.reserve(terms.size());
  Conditions* const around = std::exchange(open_conditions_, &list);
  for (const Term& term : terms) add_condition(term, list);
  open_conditions_ = around;
  return list;
}

void Resolver::add_condition(const Term& term, Conditions& list) {
  if (term.shape == Shape::embedded) {
    append(list, GuardCondition{share(expression(term.parts.front()))}, term.span);
  } else if (term.shape == Shape::existence) {
    Existence existence{.negated = term.token == TokenKind::not_word};
    scope_.locally([&] { existence.inner = conditions(term.parts); });
    append(list, std::move(existence), term.span);
  } else if (term.shape == Shape::disjunction && term.parts.size() == 1) {
    for (const Term& grouped : term.parts.front().parts) add_condition(grouped, list);
  } else if (term.shape == Shape::disjunction) {
    Disjunction disjunction;
    scope_.branching(term, [&](const Term& branch) { disjunction.branches.push_back(conditions(branch.parts)); });
    append(list, std::move(disjunction), term.span);
  } else if (term.token == TokenKind::assign) {
    list.push_back(assignment(term));
  } else {
    list.push_back(term.parts.front().shape == Shape::keyed ? keyed_match(term) : match(term));
  }
}

Condition Resolver::match(const Term& term) {
  const Word& target = term.parts[0].word;
  if (environment_.is_constant(target.text)) {
    environment_.variable_targets.push_back(target);
    return {MatchCondition{constant_variable(target), pattern(term.parts[1])}, term.span};
  }
  const std::optional<Slot> variable = variable_target(target);
  if (!variable) {
    if (!may_read_facts()) refuse_reading(target.span, target.text);
    return {FactCondition{kind_named(target, false), std::nullopt, pattern(term.parts[1])}, term.span};
  }
  if (names_bound_by(term.parts[1]).contains(target.text)) {
    report_.error(target.span, fmt::format("`{}` is a variable here, and stands in its own pattern", target.text),
                  {fmt::format("to search the kind `{}`, give the variable another name", target.text)});
  }
  return {MatchCondition{*variable, pattern(term.parts[1])}, term.span};
}

Condition Resolver::keyed_match(const Term& term) {
  const Term& target = term.parts[0];
  const Term& key = target.parts.front();
  if (!may_read_facts()) {
    refuse_reading(target.span, "");
  } else if (target.word.text.empty() && key.token == TokenKind::name && !is_bound(key.word.text)) {
    Hints hints = explain_unbound(key.word.text);
    hints.push_back(fmt::format("`{}@KIND` ranges over the keys of one kind", key.word.text));
    report_.error(key.span, fmt::format("`{}` is not bound, and `@` without a kind needs a key", key.word.text),
                  std::move(hints));
  }
  return {FactCondition{kind_named(target.word, false), pattern(key), pattern(term.parts[1])}, term.span};
}

void Resolver::refuse_reading(Span span, std::string_view unbound) {
  const char* reason = "a one-shot operation reads no facts";
  if (place_ == Place::function) reason = "matchers, transforms and tables read no facts";
  if (place_ == Place::constant) reason = "a constant reads no facts";
  if (place_ == Place::kind_pattern) reason = "a kind's pattern reads no facts";
  if (unbound.empty()) {
    report_.error(span, fmt::format("`@` looks up a fact, and {}", reason));
  } else {
    report_.error(span, fmt::format("`{}` is not bound, and {}", unbound, reason),
                  place_ == Place::one_shot ? explain_unbound(unbound) : Hints{"read the facts in a rule"});
  }
}

Condition Resolver::assignment(const Term& term) {
  const Term& target = term.parts[0];
  const Span* former_local = scope_.former_local(target.word.text);  // the template's own locals do not clash
  ExpressionPtr value = share(filling(term.parts[1]));
  if (target.shape != Shape::name) {
    report_.error(target.span, "in a condition, `:=` takes a new variable on its left");
    return {GuardCondition{std::move(value)}, term.span};
  }
  if (is_bound(target.word.text)) {
    report_.error(target.span, fmt::format("`{}` is already bound", target.word.text),
                  {fmt::format("to compare, write `{} ~ ...`; otherwise choose a new name", target.word.text)});
    former_local = nullptr;
  }
  return {Assignment{bind_variable(target.word, former_local), std::move(value)}, term.span};
}

}  // namespace jertl::lang
