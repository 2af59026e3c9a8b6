// Expressions and templates. Arithmetic is on doubles, which is exact for the small wholes and halves that tests use.
#include <algorithm>
#include <cmath>

#include "tests/model/naive/matching.hpp"

namespace jertl::naive {
namespace {

using Operator = lang::BinaryOperator;

Json arithmetic(Operator op, const Json& left, const Json& right) {
  if (op == Operator::add && left.is_string() && right.is_string()) {
    return Json(std::string(left.get_string()) + std::string(right.get_string()));
  }
  if (left.is_array() || right.is_array()) throw std::logic_error("the naive evaluator does not spread arithmetic");
  if (!left.is_number() || !right.is_number()) throw Failure("arithmetic needs numbers");
  const auto one = left.to_number<double>();
  const auto other = right.to_number<double>();
  const auto typed = [&](double result) {
    return left.is_double() || right.is_double() ? Json(result) : Json(static_cast<std::int64_t>(result));
  };
  if (op == Operator::add) return typed(one + other);
  if (op == Operator::subtract) return typed(one - other);
  if (op == Operator::multiply) return typed(one * other);
  if (op != Operator::remainder) throw std::logic_error("the naive evaluator lacks this operator");
  if (other == 0) throw Failure("division by zero");
  return typed(one - other * std::floor(one / other));
}

bool is_less(const Json& left, const Json& right, bool or_equal) {
  if (left.is_null() || right.is_null()) return false;
  if (!(left.is_number() && right.is_number()) && !(left.is_string() && right.is_string())) {
    throw Failure("only two numbers or two strings compare");
  }
  const std::weak_ordering order = compare(left, right, true);
  return or_equal ? std::is_lteq(order) : std::is_lt(order);
}

Json total(const std::string& function, const Json& argument) {
  if (!argument.is_array()) throw Failure("a total needs an array");
  const boost::json::array& elements = argument.get_array();
  if (function == "count" || function == "len") return static_cast<std::int64_t>(elements.size());
  if (function == "min") return elements.empty() ? Json() : std::ranges::min(elements, ValueOrder());
  if (function == "max") return elements.empty() ? Json() : std::ranges::max(elements, ValueOrder());
  if (function != "sum") throw std::logic_error("the naive evaluator lacks " + function);
  Json sum = 0;
  for (const Json& element : elements) sum = arithmetic(Operator::add, sum, element);
  return sum;
}

Json member(const Json& object, const std::string& name) {
  if (object.is_null()) return {};
  if (!object.is_object()) throw Failure("only an object has members");
  return object.get_object().contains(name) ? object.at(name) : Json();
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
  if (const auto* binary = std::get_if<lang::Binary>(&node)) return evaluate_binary(*binary, focus);
  if (const auto* dot = std::get_if<lang::Member>(&node)) return member(evaluate(*dot->object, focus), dot->name);
  if (const auto* unary = std::get_if<lang::Unary>(&node)) {
    const Json operand = evaluate(*unary->operand, focus);
    return unary->op == lang::UnaryOperator::negate ? arithmetic(Operator::subtract, 0, operand) : !truthy(operand);
  }
  if (const auto* choice = std::get_if<lang::Choice>(&node)) {
    return evaluate(truthy(evaluate(*choice->test, focus)) ? *choice->then : *choice->otherwise, focus);
  }
  if (const auto* call = std::get_if<lang::Call>(&node)) {
    return total(call->function.name, evaluate(call->arguments.front(), focus));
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
    case Operator::equal: return std::is_eq(compare(left, right(), true));
    case Operator::not_equal: return std::is_neq(compare(left, right(), true));
    case Operator::less: return is_less(left, right(), false);
    case Operator::less_equal: return is_less(left, right(), true);
    case Operator::greater: return is_less(right(), left, false);
    case Operator::greater_equal: return is_less(right(), left, true);
    default: return arithmetic(binary.op, left, right());
  }
}

}  // namespace jertl::naive
