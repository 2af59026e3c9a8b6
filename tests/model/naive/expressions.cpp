// Expressions and templates.
#include <algorithm>
#include <variant>

#include "tests/model/naive/matching.hpp"
#include "tests/model/naive/numbers.hpp"
#include "tests/model/naive/operations.hpp"

namespace jertl::naive {
namespace {

using Operator = lang::BinaryOperator;

/// A part of a formula: exact while it is a number.
using Partial = std::variant<Json, Number>;

Json value_of(const Partial& partial) {
  return std::holds_alternative<Json>(partial) ? std::get<Json>(partial) : rounded(std::get<Number>(partial));
}

bool is_formula(const lang::Expression& expression) {
  if (const auto* unary = std::get_if<lang::Unary>(&expression.node)) return unary->op == lang::UnaryOperator::negate;
  const auto* binary = std::get_if<lang::Binary>(&expression.node);
  return binary != nullptr && binary->op >= Operator::add && binary->op <= Operator::divide;
}

Partial work_out(const lang::Expression& expression, Matching& matching, const Json& focus) {
  if (!is_formula(expression)) {
    const Json value = matching.evaluate(expression, focus);
    return value.is_number() ? Partial(std::in_place_type<Number>, number_of(value))
                             : Partial(std::in_place_type<Json>, value);
  }
  const auto* binary = std::get_if<lang::Binary>(&expression.node);
  const Operator op = binary != nullptr ? binary->op : Operator::subtract;
  const Partial left =
      binary != nullptr ? work_out(*binary->left, matching, focus) : Partial(std::in_place_type<Number>);
  const Partial right =
      work_out(binary != nullptr ? *binary->right : *std::get<lang::Unary>(expression.node).operand, matching, focus);
  if (std::holds_alternative<Number>(left) && std::holds_alternative<Number>(right)) {
    return Partial(std::in_place_type<Number>, calculate(op, std::get<Number>(left), std::get<Number>(right)));
  }
  return Partial(std::in_place_type<Json>, operate(op, value_of(left), value_of(right)));
}

}  // namespace

Json literal_value(const lang::Literal& literal) {
  return std::visit(
      []<class Content>(const Content& value) -> Json {
        if constexpr (std::is_same_v<Content, lang::CompoundPtr>) {
          boost::json::array elements;
          for (const lang::Literal& part : value->values) elements.push_back(literal_value(part));
          if (!value->is_object) return elements;
          boost::json::object members;
          for (std::size_t at = 0; at < elements.size(); ++at) members[value->keys[at]] = elements[at];
          return members;
        } else {
          return Json(value);
        }
      },
      literal.value);
}

Json Matching::evaluate(const lang::Expression& expression, const Json& focus) {
  const auto& node = expression.node;
  if (std::holds_alternative<lang::Focus>(node)) return focus;
  if (const auto* literal = std::get_if<lang::Literal>(&node)) return literal_value(*literal);
  if (const auto* variable = std::get_if<lang::Variable>(&node)) return state.bindings.at(variable->slot);
  if (const auto* embedded = std::get_if<lang::Embedded>(&node)) return evaluate(*embedded->inner, focus);
  if (const auto* array = std::get_if<lang::ArrayExpression>(&node)) return evaluate_array(*array, focus);
  if (const auto* object = std::get_if<lang::ObjectExpression>(&node)) return evaluate_object(*object, focus);
  if (is_formula(expression)) return value_of(work_out(expression, *this, focus));
  if (const auto* binary = std::get_if<lang::Binary>(&node)) return evaluate_binary(*binary, focus);
  if (const auto* dot = std::get_if<lang::Member>(&node))
    return operate(Operator::index, evaluate(*dot->object, focus), Json(dot->name));
  if (const auto* unary = std::get_if<lang::Unary>(&node)) return !truthy(evaluate(*unary->operand, focus));
  if (const auto* choice = std::get_if<lang::Choice>(&node)) {
    return evaluate(truthy(evaluate(*choice->test, focus)) ? *choice->then : *choice->otherwise, focus);
  }
  if (const auto* call = std::get_if<lang::Call>(&node)) {
    boost::json::array arguments;
    for (const lang::Expression& argument : call->arguments) arguments.push_back(evaluate(argument, focus));
    return call_builtin(call->function.name, arguments);
  }
  const auto& collect = std::get<lang::Collect>(node);
  boost::json::array elements;
  solve(*collect.conditions, [&] { elements.push_back(evaluate(*collect.element, focus)); });
  std::ranges::sort(elements, ValueOrder());
  return elements;
}

Json Matching::evaluate_array(const lang::ArrayExpression& array, const Json& focus) {
  boost::json::array result;
  for (const lang::Expression& element : array.elements) {
    if (const auto* spread = std::get_if<lang::Spread>(&element.node)) {
      const Json part = evaluate(*spread->inner, focus);
      if (!part.is_array()) throw Failure("only an array can be spliced into an array");
      result.insert(result.end(), part.get_array().begin(), part.get_array().end());
    } else {
      result.push_back(evaluate(element, focus));
    }
  }
  return result;
}

Json Matching::evaluate_object(const lang::ObjectExpression& object, const Json& focus) {
  boost::json::object result;
  for (std::size_t index = 0; index < object.keys.size(); ++index) {
    if (const auto* spread = std::get_if<lang::Spread>(&object.values[index].node)) {
      const Json part = evaluate(*spread->inner, focus);
      if (!part.is_object()) throw Failure("only an object can be spliced into an object");
      for (const auto& entry : part.get_object()) result[entry.key()] = entry.value();
    } else {
      result[object.keys[index]] = evaluate(object.values[index], focus);
    }
  }
  return result;
}

Json Matching::evaluate_binary(const lang::Binary& binary, const Json& focus) {
  const Json left = evaluate(*binary.left, focus);
  const auto right = [&] { return evaluate(*binary.right, focus); };
  switch (binary.op) {
    case Operator::logical_or: return truthy(left) || truthy(right());
    case Operator::logical_and: return truthy(left) && truthy(right());
    case Operator::coalesce: return left.is_null() ? right() : left;
    default: return operate(binary.op, left, right());
  }
}

}  // namespace jertl::naive
