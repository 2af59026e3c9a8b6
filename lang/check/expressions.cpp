// Resolves terms that stand as expressions, templates and overlays.
#include <algorithm>

#include "lang/check/literals.hpp"
#include "lang/check/resolver.hpp"

namespace jertl::lang {
namespace {

BinaryOperator binary_operator(TokenKind token) {
  switch (token) {
    case TokenKind::or_word: return BinaryOperator::logical_or;
    case TokenKind::and_word: return BinaryOperator::logical_and;
    case TokenKind::equal: return BinaryOperator::equal;
    case TokenKind::not_equal: return BinaryOperator::not_equal;
    case TokenKind::less: return BinaryOperator::less;
    case TokenKind::less_equal: return BinaryOperator::less_equal;
    case TokenKind::greater: return BinaryOperator::greater;
    case TokenKind::greater_equal: return BinaryOperator::greater_equal;
    case TokenKind::in: return BinaryOperator::in;
    case TokenKind::not_in: return BinaryOperator::not_in;
    case TokenKind::coalesce: return BinaryOperator::coalesce;
    case TokenKind::plus: return BinaryOperator::add;
    case TokenKind::minus: return BinaryOperator::subtract;
    case TokenKind::star: return BinaryOperator::multiply;
    case TokenKind::slash: return BinaryOperator::divide;
    case TokenKind::percent: return BinaryOperator::remainder;
    case TokenKind::caret: return BinaryOperator::power;
    default: return BinaryOperator::index;
  }
}

bool stands_for_old_elements(const Term& term) {
  return term.shape == Shape::spread && term.parts.front().shape == Shape::wildcard;
}

}  // namespace

Expression Resolver::refuse(const Term& term, std::string message, Hints hints) {
  report_.error(term.span, std::move(message), std::move(hints));
  return {Literal{nullptr}, term.span};
}

Expression Resolver::filling(const Term& term) {
  switch (term.shape) {
    case Shape::array: return array_expression(term, &Resolver::filling);
    case Shape::object: return object_expression(term, &Resolver::filling, &Resolver::filling);
    case Shape::spread: return {Spread{share(filling(term.parts.front()))}, term.span};
    case Shape::embedded: return {Embedded{share(expression(term.parts.front()))}, term.span};
    default: return expression(term);
  }
}

Expression Resolver::expression(const Term& term) {
  const auto part = [&](std::size_t index) { return share(expression(term.parts[index])); };
  switch (term.shape) {
    case Shape::literal:
    case Shape::negative_number: return {decode_literal(term, report_), term.span};
    case Shape::name: {
      if (std::optional<Literal> value = environment_.read_constant(term.word)) return {std::move(*value), term.span};
      const std::optional<Slot> slot = read_variable(term.word);
      return slot ? Expression{Variable{*slot}, term.span} : Expression{Literal{nullptr}, term.span};
    }
    case Shape::focus:
      if (focus_read_.empty())
        return refuse(term, "`@` has a value only in a guard that stands in a pattern",
                      {"here, use a variable that a pattern has bound"});
      focus_read_.back() = true;
      return {Focus{}, term.span};
    case Shape::array: return array_expression(term, &Resolver::expression);
    case Shape::object: return object_expression(term, &Resolver::expression, &Resolver::expression);
    case Shape::spread: return {Spread{part(0)}, term.span};
    case Shape::embedded:
    case Shape::parenthesized: return expression(term.parts.front());
    case Shape::unary:
      return {Unary{term.token == TokenKind::minus ? UnaryOperator::negate : UnaryOperator::logical_not, part(0)},
              term.span};
    case Shape::binary: {
      const bool looks_in = term.token == TokenKind::in || term.token == TokenKind::not_in;
      return {Binary{binary_operator(term.token), part(0), looks_in ? share(container(term.parts[1])) : part(1)},
              term.span};
    }
    case Shape::member: return member(term);
    case Shape::choice: return {Choice{part(0), part(1), part(2)}, term.span};
    case Shape::call: return call(term);
    case Shape::collect: return collect(term);
    default: return refuse_pattern(term);
  }
}

Expression Resolver::refuse_pattern(const Term& term) {
  switch (term.shape) {
    case Shape::wildcard:
      return refuse(term, "`_` has no value, so it stands only in a pattern",
                    {"`*_` also stands for the old elements in an overlay, as in `x :+ {\"tags\": [*_, tag]}`"});
    case Shape::alternatives:
      return refuse(term, "`|` stands only in a pattern", {"between `<<` and `>>`, `or` and `if` choose among values"});
    case Shape::named:
      return refuse(term, "`x<<p>>` stands only in a pattern",
                    {"if the `<<` starts something new, put a space before it"});
    default:
      return refuse(term, "an inline function stands only as the first argument of `map`, `filter` and their kin");
  }
}

Expression Resolver::array_expression(const Term& term, Convert element) {
  ArrayExpression array;
  array.elements.reserve(term.parts.size());
  for (const Term& part : term.parts) array.elements.push_back((this->*element)(part));
  return {std::move(array), term.span};
}

Expression Resolver::object_expression(const Term& term, Convert value, Convert spread) {
  ObjectExpression object;
  object.keys.reserve(term.parts.size());
  object.values.reserve(term.parts.size());
  for (const Term& part : term.parts) {
    const bool is_entry = part.shape == Shape::entry;
    object.keys.push_back(is_entry ? decode_string(part.word, report_) : "");
    object.values.push_back(is_entry ? (this->*value)(part.parts.front()) : (this->*spread)(part));
  }
  return {std::move(object), term.span};
}

Expression Resolver::overlay(const Term& term) {
  if (term.shape == Shape::object) return object_expression(term, &Resolver::overlay, &Resolver::filling);
  if (term.shape != Shape::array) return filling(term);
  if (std::ranges::count_if(term.parts, stands_for_old_elements) > 1) {
    return refuse(term, "an overlay's array holds `*_` at most once");
  }
  return array_expression(term, &Resolver::overlay_element);
}

Expression Resolver::overlay_element(const Term& term) {
  return stands_for_old_elements(term) ? Expression{Spread{}, term.span} : filling(term);
}

Expression Resolver::collect(const Term& term) {
  Collect result;
  scope_.locally([&] {
    result.conditions = share(conditions(term.parts[0].parts));
    result.element = share(expression(term.parts[1]));
  });
  return {std::move(result), term.span};
}

}  // namespace jertl::lang
