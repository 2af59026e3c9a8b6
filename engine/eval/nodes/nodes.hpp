// Compiles each sort of expression to a closure.
#pragma once

#include "engine/eval/evaluator.hpp"

namespace jertl::engine {

/// What the parts of one expression are compiled with.
struct NodeScope {
  const Bound& bound;
  const Site& site;

  Runtime& runtime() const { return site.runtime; }
  Evaluator compile(const lang::Expression& expression) const { return {expression, bound, site}; }
  std::vector<Evaluator> compile(std::span<const lang::Expression> expressions) const;
};

/// `compute(runtime, frame, focus)` as an evaluator. An error that has no place yet is placed at `span`.
template <class Compute>
Evaluator make_node(const NodeScope& scope, Span span, Compute compute) {
  class Closure final : public Evaluator::Node {
   public:
    Closure(Runtime& runtime, Span span, Compute compute)
        : runtime_(runtime), span_(span), compute_(std::move(compute)) {}
    Value evaluate(Frame frame, Value focus) const override {
      return runtime_.placed(compute_(runtime_, frame, focus), span_);
    }

   private:
    Runtime& runtime_;
    Span span_;
    Compute compute_;
  };
  return Evaluator(std::make_unique<const Closure>(scope.runtime(), span, std::move(compute)));
}

/// `compute(runtime, value)` of one operand, unless that fails.
template <class Compute>
Evaluator make_node(const NodeScope& scope, Span span, Evaluator operand, Compute compute) {
  return make_node(scope, span, [operand = std::move(operand), compute](Runtime& runtime, Frame frame, Value focus) {
    const Value value = operand(frame, focus);
    return value.is_none() ? value : compute(runtime, value);
  });
}

/// Puts the value of each operand in `values`. False after an error.
inline bool evaluate_all(std::span<const Evaluator> operands, Frame frame, Value focus, Value* values) {
  for (const Evaluator& operand : operands) {
    *values = operand(frame, focus);
    if (values++->is_none()) return false;
  }
  return true;
}

/// Notes that an operator does not take these values, and gives none().
Value refuse_operands(Runtime& runtime, const char* symbol, Value left, Value right);

Evaluator compile_unary(const lang::Unary& unary, Span span, const NodeScope& scope);
Evaluator compile_binary(const lang::Binary& binary, Span span, const NodeScope& scope);
Evaluator compile_negation(const lang::Unary& unary, Span span, const NodeScope& scope);
/// `+ - * / % ^`
Evaluator compile_arithmetic(const lang::Binary& binary, Span span, const NodeScope& scope);
Evaluator compile_member(const lang::Member& member, Span span, const NodeScope& scope);
Evaluator compile_array(std::span<const lang::Expression> elements, Span span, const NodeScope& scope);
Evaluator compile_object(const lang::ObjectExpression& object, Span span, const NodeScope& scope);
/// The value of `*e` or `**e`, checked to be of the right type.
Evaluator compile_spread(const lang::Expression& spread, store::Type type, const NodeScope& scope);
Evaluator compile_call(const lang::Call& call, Span span, const NodeScope& scope);
Evaluator compile_collect(const lang::Collect& collect, Total total, Span span, const NodeScope& scope);

}  // namespace jertl::engine
