// Conditions that are put to the facts as they stand, quietly, with some variables already known.
#pragma once

#include "engine/join/plan/executor.hpp"
#include "engine/session/rule_program.hpp"

namespace jertl::engine::explain {

/// By slot; none() where a variable is not bound.
using Bindings = std::vector<Value>;

Bound bound_in(const Bindings& bindings);

class Inquiry {
 public:
  /// Later searches must know the same variables as `known`. `result` outlives it.
  Inquiry(RuleProgram& program, const lang::Conditions& conditions, const Bindings& known,
          const lang::Expression* result = nullptr);

  /// Calls `visit` for each match until that gives false, and then gives false too.
  bool for_each(const Bindings& known, Sink visit);
  bool has_match(const Bindings& known) {
    return !for_each(known, [] { return false; });
  }

  // About the match being visited.
  Bindings bindings() const;
  /// What the conditions matched, in the order written. Nothing under `not`, `exists` or `collect` is among them.
  std::vector<FactRef> facts() const;
  /// none() after an error.
  Value result() { return (*result_)(body_.frame.data()); }

  const Body& body() const { return body_; }

 private:
  Context& context_;
  std::size_t slots_;
  Body body_;
  Plan plan_;
  std::optional<Evaluator> result_;
};

/// none() after an error.
Value evaluate(RuleProgram& program, const lang::Expression& expression, const Bindings& known);
/// The message of the last error in an expression.
std::string last_error(Runtime& runtime);

}  // namespace jertl::engine::explain
