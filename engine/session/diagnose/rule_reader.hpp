// Reads one rule from left to right, follows each variable back to the facts, and notes what is to be checked.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/session/diagnose/checks.hpp"

namespace jertl::engine::diagnose {

class RuleReader {
 public:
  /// `ordering` says of each declared function whether it puts anything in order.
  RuleReader(const lang::Rule& rule, const std::vector<bool>& ordering, Census& census, Checks& checks);

  /// What a template of the rule's conclusions is made from.
  Origin origin_of(const lang::Expression& expression);
  Origin origin_of_field(const lang::Expression& object, const std::string& field);
  /// The kind of the fact that a variable names, or null.
  WatchedKind* kind_named_by(Slot slot) const;

  const std::vector<WatchedKind*>& kinds_read() const { return kinds_read_; }
  /// Not yet tied to the rules that conclude their kinds.
  const std::vector<TotalCheck>& totals() const { return totals_; }
  /// Adds the rule's other checks. Call it after the last origin_of().
  void finish();

 private:
  // rule_conditions.cpp
  void read(const lang::Conditions& conditions);
  void read(const lang::Condition& condition);
  void read(const lang::Pattern& pattern, const Origin& subject);
  void read_array(const lang::Pattern& pattern, const Origin& subject);
  void meet_variable(Slot slot, const Origin& subject, Span span);
  void meet_literals(std::span<const lang::Pattern> choices, const Origin& subject, Span span);
  Origin descend(const Origin& whole, Step step, const lang::Pattern* container);
  Origin descend_to_field(const Origin& object, const std::string& name, Span span, const lang::Pattern* container);

  // rule_expressions.cpp
  Origin read(const lang::Expression& expression, const Origin& focus);
  Origin read_binary(const lang::Expression& expression, const Origin& focus);
  Origin read_call(const lang::Call& call, Span span, const Origin& focus);
  Origin read_collect(const lang::Collect& collect, const Origin& focus);
  Origin read_literal(const lang::Literal& literal);
  void meet_by_magnitude(const Origin& found, const lang::Expression& other, const Origin& wanted, Span span);
  void put_in_order(const Origin& operand, bool minds_digits = true);

  const lang::Rule& rule_;
  const std::vector<bool>& ordering_;
  Census& census_;
  Checks& checks_;

  std::vector<std::optional<Origin>> variables_;  // by slot, once bound
  const lang::Condition* condition_ = nullptr;    // the fact condition that is being read
  std::size_t alternatives_ = 0;                  // how many `or`s are open in an expression
  bool mentions_null_ = false;
  std::vector<WatchedKind*> kinds_read_;
  std::vector<FieldCheck> fields_;
  std::vector<MeetingCheck> meetings_;
  std::vector<TotalCheck> totals_;
  OrderCheck order_;
};

}  // namespace jertl::engine::diagnose
