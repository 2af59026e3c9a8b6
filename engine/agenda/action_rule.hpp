// An action rule, compiled: one body for each way through its conditions.
#pragma once

#include <deque>

#include "engine/agenda/actions.hpp"
#include "engine/agenda/gate.hpp"
#include "engine/join/delta/tracker.hpp"

namespace jertl::engine {

struct ActionRule;

/// What an activation counts of one variable: all of it, or for a variable that names a fact, only some fields.
struct Reading {
  Slot slot;
  bool whole = true;
  std::vector<Value> fields;
};

struct Way {
  Way(Context& context, Schema& schema, const lang::Conditions& conditions, ActionRule& of_rule, Inbox& inbox,
      std::size_t number);

  Body& body() { return tracker.body(); }
  /// Every match of the facts in the premises' Goal::current.
  Plan& plan_for_facts(Context& context);
  /// Whether those facts still match with the values in the frame.
  Plan& plan_for_match(Context& context);
  /// The value of `by` for the match in the frame, or none() after an error.
  Value rank(Context& context);

  /// Visits the ways in which one fact matches one premise, whatever the other conditions say.
  void for_each_match_of(Context& context, Goal& premise, const FactRef& fact, Sink visit);

  ActionRule& rule;
  Tracker tracker;
  std::vector<Gate> gates;
  bool sleeps = false;
  std::vector<Reading> readings;  // in the order in which the variables are written
  Actions actions;
  std::size_t openings = 0;  // how often a change under `not` or `exists` may have let a match through

 private:
  LazyPlan for_facts_, for_match_;
  std::map<const Goal*, Plan> for_premise_;
  std::optional<Evaluator> by_;
};

struct ActionRule {
  /// What keeps it from firing again.
  enum class Firing : std::uint8_t { by_activation, once, by_command };

  const lang::Rule& written;
  std::size_t order;  // among the action rules
  Firing firing;
  Value id;                    // `ruleset.name`, by which what has fired is stored
  std::vector<Slot> bindings;  // in the order of their names
  std::vector<Way*> ways;
  bool renewed = false;  // its matches are to be found afresh
};

/// The action rules of one module, which report to one inbox.
struct ActionRules {
  ActionRules(const lang::Module& module, Context& context, Schema& schema);

  Inbox inbox;
  std::deque<ActionRule> rules;
  std::deque<Way> ways;  // by Tracker::number()
};

}  // namespace jertl::engine
