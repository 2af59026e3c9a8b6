#include "tests/model/naive/operations.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "tests/model/naive/numbers.hpp"

namespace jertl::naive {
namespace {

using Operator = lang::BinaryOperator;

bool equal(const Json& left, const Json& right) { return std::is_eq(compare(left, right, true)); }

Json arithmetic(Operator op, const Json& left, const Json& right) {
  if (op == Operator::add && left.is_string() && right.is_string()) {
    return Json(std::string(left.get_string()) + std::string(right.get_string()));
  }
  if (!left.is_array() && !right.is_array()) return rounded(calculate(op, number_of(left), number_of(right)));
  const std::size_t size = (left.is_array() ? left : right).get_array().size();
  if (right.is_array() && right.get_array().size() != size) throw Failure("the lengths differ");
  boost::json::array results;
  for (std::size_t at = 0; at < size; ++at) {
    results.push_back(arithmetic(op, left.is_array() ? left.at(at) : left, right.is_array() ? right.at(at) : right));
  }
  return results;
}

bool is_less(const Json& left, const Json& right, bool or_equal) {
  if (left.is_null() || right.is_null()) return false;
  if (left.is_array() && right.is_array()) {
    const auto [one, other] = std::ranges::mismatch(left.get_array(), right.get_array(), equal);
    if (other == right.get_array().end()) return or_equal && one == left.get_array().end();
    return one == left.get_array().end() || is_less(*one, *other, or_equal);
  }
  if (!(left.is_number() && right.is_number()) && !(left.is_string() && right.is_string())) {
    throw Failure("only two numbers, two strings or two arrays compare");
  }
  const std::weak_ordering order = compare(left, right, true);
  return or_equal ? std::is_lteq(order) : std::is_lt(order);
}

bool is_in(const Json& part, const Json& whole) {
  if (whole.is_null()) return false;
  if (whole.is_array())
    return std::ranges::any_of(whole.get_array(), [&](const Json& each) { return equal(part, each); });
  if (whole.is_object()) return part.is_string() && whole.get_object().contains(part.get_string());
  if (!whole.is_string() || !part.is_string()) throw Failure("only text is in text");
  return whole.get_string().find(part.get_string()) != boost::json::string::npos;
}

/// A whole float serves as an integer, if there is one of its size.
double whole_number(const Json& value) {
  const double number = value.is_number() ? value.to_number<double>() : std::nan("");
  if (number != std::floor(number) || (value.is_double() && (number < -0x1p63 || number >= 0x1p64))) {
    throw Failure("an integer is needed");
  }
  return number;
}

Json part_at(const Json& whole, const Json& index) {
  if (whole.is_null()) return {};
  if (whole.is_object() && index.is_string()) {
    return whole.get_object().contains(index.get_string()) ? whole.at(index.get_string()) : Json();
  }
  if (!whole.is_array()) throw Failure("this has no such parts");
  const auto size = static_cast<double>(whole.get_array().size());
  const double position = whole_number(index) + (whole_number(index) < 0 ? size : 0);
  return position >= 0 && position < size ? whole.at(static_cast<std::size_t>(position)) : Json();
}

Json total(const std::string& function, const Json& argument) {
  if (!argument.is_array()) throw Failure("a total needs an array");
  std::vector<Json> elements(argument.get_array().begin(), argument.get_array().end());
  std::ranges::sort(elements, ValueOrder());
  if (function == "count" || function == "len") return static_cast<std::int64_t>(elements.size());
  if (function == "min") return elements.empty() ? Json() : elements.front();
  if (function == "max") return elements.empty() ? Json() : elements.back();

  std::vector<Number> terms;
  for (const Json& element : elements) {
    if (!element.is_null()) terms.push_back(number_of(element));
  }
  if (function == "median" && !terms.empty()) terms = {terms[(terms.size() - 1) / 2], terms[terms.size() / 2]};
  Number sum;
  for (const Number& term : terms) sum = calculate(Operator::add, sum, term);
  if (function == "sum") return rounded(sum);
  if (function != "avg" && function != "median") throw std::logic_error("the naive evaluator lacks " + function);
  return terms.empty() ? Json() : rounded(calculate(Operator::divide, sum, {terms.size()}));
}

}  // namespace

Json operate(Operator op, const Json& left, const Json& right) {
  switch (op) {
    case Operator::equal: return equal(left, right);
    case Operator::not_equal: return !equal(left, right);
    case Operator::less: return is_less(left, right, false);
    case Operator::less_equal: return is_less(left, right, true);
    case Operator::greater: return operate(Operator::less, right, left);
    case Operator::greater_equal: return operate(Operator::less_equal, right, left);
    case Operator::in: return is_in(left, right);
    case Operator::not_in: return !is_in(left, right);
    case Operator::index: return part_at(left, right);
    default: return arithmetic(op, left, right);
  }
}

Json call_builtin(const std::string& function, const boost::json::array& arguments) {
  const Json& first = arguments.front();
  if (function == "floor" || function == "ceil" || function.starts_with("round")) {
    Number number = number_of(first);
    if (arguments.size() == 1) number.is_float = false;
    return rounded(
        round_to_places(function, number, static_cast<int>(arguments.size() == 1 ? 0 : whole_number(arguments[1]))));
  }
  if (!function.ends_with("_with")) return total(function, first);
  if (first.is_null()) return false;
  if (!first.is_string() || !arguments[1].is_string()) throw Failure("text is needed");
  const boost::json::string& part = arguments[1].get_string();
  return function == "starts_with" ? first.get_string().starts_with(part) : first.get_string().ends_with(part);
}

}  // namespace jertl::naive
