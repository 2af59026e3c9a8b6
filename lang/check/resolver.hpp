// Turns the terms of one declaration or operation into checked syntax, from left to right.
// After an error it goes on with a harmless stand-in, so that one run finds them all.
#pragma once

#include "lang/check/report.hpp"
#include "lang/check/scope.hpp"
#include "lang/syntax/module.hpp"
#include "lang/syntax/settings.hpp"

namespace jertl::lang {

/// What the declarations of one compilation share.
struct Environment {
  const Settings& settings;
  const std::vector<Function>& functions;  // only their names and sorts are read
  Report& report;
  std::map<std::string, std::size_t, std::less<>> function_numbers;
  Names kinds;                         // every one that is mentioned
  std::vector<Word> variable_targets;  // the targets that are variables, other than parameters
  std::map<std::string, std::size_t, std::less<>> constant_numbers;
  /// The value of the constant with that number, which is named at that place.
  std::function<Literal(std::size_t, Span)> constant_value;
  std::vector<std::size_t> named_functions;  // a function's number is added whenever it is named

  std::optional<std::size_t> find_function(std::string_view name) const;
  bool is_constant(std::string_view name) const { return constant_numbers.contains(name); }
  /// The value of the constant of that name, if there is one. It is null after an error in the constant.
  std::optional<Literal> read_constant(const Word& name) const;
};

/// What is being resolved. It decides whether facts can be read.
enum class Place { rule, test, query, function, kind_pattern, one_shot, constant };

template <class Node>
std::shared_ptr<const Node> share(Node node) {
  return std::make_shared<const Node>(std::move(node));
}

class Resolver {
 public:
  Resolver(Environment& environment, Place place)
      : environment_(environment), report_(environment.report), place_(place) {}

  /// Binds a name whose value comes from outside.
  void supply(const Word& name);
  /// The variables bound so far are parameters.
  void end_parameters() { parameters_ = scope_.size(); }
  /// What follows may bind the names that were locals so far.
  void forget_locals() { scope_.forget_locals(); }
  Variables finish() { return scope_.finish(); }

  Pattern pattern(const Term& term);
  Expression filling(const Term& term);
  Expression expression(const Term& term);
  /// An expression in which `@` has a value.
  Expression test_of_focus(const Term& term);
  Conditions conditions(const std::vector<Term>& terms);
  /// `before` are the conditions that they follow.
  std::vector<Conclusion> conclusions(const std::vector<Term>& terms, const Conditions& before);

 private:
  using Convert = Expression (Resolver::*)(const Term&);

  // variables.cpp
  Slot match_variable(const Word& name);
  Slot bind_variable(const Word& name, const Span* former_local);
  std::optional<Slot> read_variable(const Word& name);
  std::optional<Slot> variable_target(const Word& name);
  std::string kind_named(const Word& name, bool concludes);
  Hints explain_unbound(std::string_view name);

  // constants.cpp
  bool is_bound(std::string_view name) const { return scope_.find(name) || environment_.is_constant(name); }
  Slot constant_variable(const Word& name);
  bool splice_constant(const Term& term, std::vector<Pattern>& elements);
  Expression member(const Term& term);
  Expression container(const Term& term);

  // patterns.cpp
  Pattern array_pattern(const Term& term);
  Pattern object_pattern(const Term& term);
  std::optional<Slot> splat_variable(const Term& spread);
  Pattern bare_guard(const Term& term);
  Pattern guard(const Term& test, Span span);
  Pattern named_pattern(const Term& term);
  Pattern filter(const Term& term);
  Pattern filter_choice(const Term& term);
  Pattern alternatives(const Term& term, Pattern (Resolver::*choice)(const Term&));
  std::optional<std::size_t> matcher_named(const Term& term) const;

  // expressions.cpp
  Expression array_expression(const Term& term, Convert element);
  Expression object_expression(const Term& term, Convert value, Convert spread);
  Expression overlay(const Term& term);
  Expression overlay_element(const Term& term);
  Expression collect(const Term& term);
  Expression refuse_pattern(const Term& term);
  Expression refuse(const Term& term, std::string message, Hints hints = {});

  // functions.cpp
  Expression call(const Term& term);
  Expression function_argument(const Term& term);
  Expression inline_function(const Term& from, const Term* result, Span span);
  std::optional<FunctionName> function_named(const Word& name, std::size_t arguments, bool is_called);

  // conditions.cpp
  void add_condition(const Term& term, Conditions& list);
  Condition match(const Term& term);
  Condition keyed_match(const Term& term);
  Condition assignment(const Term& term);
  bool may_read_facts() const { return place_ == Place::rule || place_ == Place::test || place_ == Place::query; }
  void refuse_reading(Span span, std::string_view unbound);

  // conclusions.cpp
  Derivation derivation(const Term& term);
  CallConclusion chain(const Term& term);
  Action action(const Term& term, const std::set<Slot>& fact_names);
  void aim(Action& action, const Term& target, const std::set<Slot>& fact_names);

  Environment& environment_;
  Report& report_;
  Place place_;
  Scope scope_;
  std::size_t parameters_ = 0;
  Names reported_unbound_;
  Conditions* open_conditions_ = nullptr;  // the list that the current condition will end, if any
  std::vector<bool> focus_read_;           // one for each guard around the current term
  bool last_guard_read_focus_ = false;
};

}  // namespace jertl::lang
