// Arithmetic as on paper: on fractions of any length, which are rounded when they become values again.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include "lang/syntax/syntax.hpp"
#include "tests/model/naive/json.hpp"

namespace jertl::naive {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

struct Number {
  Integer top;
  Integer bottom = 1;  // above zero
  bool is_float = false;
};

// Each throws Failure.

/// A float stands for its shortest decimal spelling.
Number number_of(const Json& value);
Json rounded(const Number& number);
/// `+ - * / %`
Number calculate(lang::BinaryOperator op, const Number& left, const Number& right);
/// `function` is `floor`, `ceil`, `round` or `round_even`.
Number round_to_places(const std::string& function, const Number& number, int places);

}  // namespace jertl::naive
