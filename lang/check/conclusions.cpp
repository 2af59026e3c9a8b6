// Resolves conclusions, and tells what an action is aimed at.
#include <fmt/core.h>

#include "lang/check/resolver.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::lang {
namespace {

/// The variables that name a fact however the conditions are matched.
std::set<Slot> variables_naming_facts(const Conditions& conditions) {
  std::set<Slot> slots;
  for (const Condition& condition : conditions) {
    if (const auto* fact = std::get_if<FactCondition>(&condition.node)) {
      if (const std::optional<Slot> slot = fact_variable(*fact)) slots.insert(*slot);
    } else if (const auto* fork = std::get_if<Disjunction>(&condition.node)) {
      std::map<Slot, std::size_t> branches_naming;
      for (const Conditions& branch : fork->branches) {
        for (const Slot slot : variables_naming_facts(branch)) {
          if (++branches_naming[slot] == fork->branches.size()) slots.insert(slot);
        }
      }
    }
  }
  return slots;
}

}  // namespace

std::vector<Conclusion> Resolver::conclusions(const std::vector<Term>& terms, const Conditions& before) {
  const std::set<Slot> fact_names = variables_naming_facts(before);
  std::vector<Conclusion> list;
  list.reserve(terms.size());
  for (const Term& term : terms) {
    if (term.shape == Shape::chain) {
      list.push_back({chain(term), term.span});
    } else if (term.token == TokenKind::assign) {
      list.push_back({derivation(term), term.span});
    } else {
      list.push_back({action(term, fact_names), term.span});
    }
  }
  return list;
}

Derivation Resolver::derivation(const Term& term) {
  const Term& target = term.parts[0];
  if (place_ == Place::test) {
    report_.error(target.span, "a test gives its facts, and `:=` derives one", {"write `:+`"});
  } else if (target.shape == Shape::keyed) {
    report_.error(target.span, "`:=` takes a plain name on its left",
                  {"a derived fact takes its key from a declaration, such as `kind price key \"sku\"`",
                   "to change the given fact with that key, write `:+`"});
  } else if (place_ == Place::one_shot && is_bound(target.word.text)) {
    report_.error(target.span, fmt::format("`{}` is already bound", target.word.text),
                  {"choose a new name for the fill, or write `:+` for a changed copy"});
  }
  return {kind_named(target.word, true), share(filling(term.parts[1]))};
}

CallConclusion Resolver::chain(const Term& term) {
  if (place_ == Place::one_shot) report_.error(term.span, "a one-shot operation cannot call a ruleset");
  report_.mention(Role::ruleset, term.word);
  const Term& arguments = term.parts.front();
  for (const Term& argument : arguments.parts) {
    if (argument.shape == Shape::spread) {
      report_.error(argument.span, "a call has a fixed number of arguments", {"pass the array as one argument"});
    }
  }
  return {call_kind(std::string(term.word.text), arguments.parts.size()), share(filling(arguments))};
}

Action Resolver::action(const Term& term, const std::set<Slot>& fact_names) {
  Action result;
  aim(result, term.parts[0], fact_names);
  const Term& value = term.parts[1];
  if (term.token == TokenKind::remove) {
    scope_.locally([&] { result.removed = share(pattern(value)); });
  } else {
    const bool gives_new_fact = !result.kind.empty() && !result.key;
    result.added = share(gives_new_fact ? filling(value) : overlay(value));
  }
  return result;
}

void Resolver::aim(Action& action, const Term& target, const std::set<Slot>& fact_names) {
  if (target.shape == Shape::keyed) {
    if (place_ == Place::one_shot) refuse_reading(target.span, "");
    action.key = share(expression(target.parts.front()));
    action.kind = kind_named(target.word, true);
  } else if (environment_.is_constant(target.word.text)) {
    if (place_ == Place::one_shot) {
      report_.error(target.span, fmt::format("`{}` is a constant, so it has no changed copy", target.word.text),
                    {fmt::format("bind `x := {}` among the conditions, and change `x`", target.word.text)});
    }
    environment_.variable_targets.push_back(target.word);
    action.key = share(expression(target));
  } else if (place_ == Place::one_shot) {
    action.variable = read_variable(target.word);
  } else if (const std::optional<Slot> slot = variable_target(target.word); !slot) {
    action.kind = kind_named(target.word, true);
  } else if (fact_names.contains(*slot)) {
    action.variable = slot;
  } else {
    action.key = share(Expression{Variable{*slot}, target.span});
  }
}

}  // namespace jertl::lang
