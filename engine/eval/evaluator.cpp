// Hands each sort of expression to its compiler.
#include "engine/eval/evaluator.hpp"

#include "engine/eval/nodes/nodes.hpp"

namespace jertl::engine {
namespace {

Evaluator compile_focus(Span span, const NodeScope& scope) {
  return make_node(scope, span, [](Runtime& runtime, Frame, Value focus) {
    return focus.is_none() ? runtime.fail("`@` stands for nothing here") : focus;
  });
}

Evaluator compile_choice(const lang::Choice& choice, Span span, const NodeScope& scope) {
  return make_node(scope, span,
                   [test = scope.compile(*choice.test), then = scope.compile(*choice.then),
                    otherwise = scope.compile(*choice.otherwise)](Runtime& runtime, Frame frame, Value focus) {
                     const Value answer = test(frame, focus);
                     if (answer.is_none()) return answer;
                     return (runtime.pool().truthy(answer) ? then : otherwise)(frame, focus);
                   });
}

Value compound_value(Pool& pool, const lang::Compound& compound) {
  std::vector<Value> keys;
  std::vector<Value> values;
  keys.reserve(compound.keys.size());
  values.reserve(compound.values.size());
  for (const std::string& key : compound.keys) keys.push_back(pool.string(key));
  for (const lang::Literal& value : compound.values) values.push_back(constant_of(pool, value));
  return compound.is_object ? pool.object(keys, values) : pool.array(values);
}

Evaluator compile_expression(const lang::Expression& expression, const NodeScope& scope) {
  if (scope.site.plan_expression) {
    if (std::optional<Evaluator> planned = scope.site.plan_expression(expression, scope.bound))
      return std::move(*planned);
  }
  const Span span = expression.span;
  return std::visit(
      Overloaded{
          [&](const lang::Literal& literal) { return Evaluator(constant_of(scope.runtime().pool(), literal)); },
          [&](const lang::Variable& variable) { return Evaluator(variable.slot); },
          [&](const lang::Focus&) { return compile_focus(span, scope); },
          [&](const lang::Embedded& embedded) { return scope.compile(*embedded.inner); },
          [&](const lang::ArrayExpression& array) { return compile_array(array.elements, span, scope); },
          [&](const lang::ObjectExpression& object) { return compile_object(object, span, scope); },
          [&](const lang::Unary& unary) { return compile_unary(unary, span, scope); },
          [&](const lang::Binary& binary) { return compile_binary(binary, span, scope); },
          [&](const lang::Member& member) { return compile_member(member, span, scope); },
          [&](const lang::Choice& choice) { return compile_choice(choice, span, scope); },
          [&](const lang::Call& call) { return compile_call(call, span, scope); },
          [&](const lang::Collect& collect) { return compile_collect(collect, Total::list, span, scope); },
          // Spreads and functions are compiled by the array, object or call that holds them.
          [&](const auto&) -> Evaluator { throw RunFault("this has no value of its own", span); },
      },
      expression.node);
}

}  // namespace

Value constant_of(Pool& pool, const lang::Literal& literal) {
  const Pool::Pinning pinning(pool);
  return std::visit(Overloaded{
                        [](std::nullptr_t) { return Value::null(); },
                        [](bool truth) { return Value::boolean(truth); },
                        [&](std::int64_t number) { return pool.integer(number); },
                        [&](std::uint64_t number) { return pool.integer(number); },
                        [&](double number) { return pool.floating(number); },
                        [&](const std::string& text) { return pool.string(text); },
                        [&](const lang::CompoundPtr& compound) { return compound_value(pool, *compound); },
                    },
                    literal.value);
}

Value constant_of(Pool& pool, const std::string& text) {
  const Pool::Pinning pinning(pool);
  return pool.string(text);
}

std::vector<Evaluator> NodeScope::compile(std::span<const lang::Expression> expressions) const {
  std::vector<Evaluator> evaluators;
  evaluators.reserve(expressions.size());
  for (const lang::Expression& expression : expressions) evaluators.push_back(compile(expression));
  return evaluators;
}

Evaluator::Evaluator(const lang::Expression& expression, const Bound& bound, const Site& site)
    : Evaluator(compile_expression(expression, {bound, site})) {
  if (site.runtime.on_compiled) site.runtime.on_compiled(expression, *this);
}

}  // namespace jertl::engine
