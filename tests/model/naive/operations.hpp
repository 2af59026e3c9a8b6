// What one operator or built-in function makes of values. Each throws Failure.
#pragma once

#include "lang/syntax/syntax.hpp"
#include "tests/model/naive/json.hpp"

namespace jertl::naive {

/// Every operator but `^` and those that stop early.
Json operate(lang::BinaryOperator op, const Json& left, const Json& right);
/// The totals, the four ways to round, `starts_with` and `ends_with`.
Json call_builtin(const std::string& function, const boost::json::array& arguments);

}  // namespace jertl::naive
