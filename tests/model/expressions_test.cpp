// The evaluator against the naive one, on seeded random expressions.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "jertl/processors.hpp"
#include "lang/driver/compile.hpp"
#include "tests/model/naive/matching.hpp"
#include "tests/model/random/dice.hpp"
#include "tests/model/seeds.hpp"

namespace jertl::trial {
namespace {

/// Each choice is drawn in a statement of its own, so that a seed means the same to every compiler.
class ExpressionWriter {
 public:
  explicit ExpressionWriter(unsigned seed) : dice_(seed), is_extreme_(seed % 3 == 0) {}

  std::string formula(unsigned depth) {
    if (depth == 0 || dice_.percent(15)) return dice_.percent(2) ? value(1) : number();
    const std::string left = formula(depth - 1);
    if (dice_.percent(8)) return fmt::format("-({})", left);
    if (dice_.percent(8)) {
      const std::string function = dice_.one_of({"round", "round_even", "floor", "ceil"});
      return fmt::format("{}({}{})", function, left, dice_.one_of({"", ", 2", ", 1.0", ", -1"}));
    }
    const std::string sign = dice_.one_of({"+", "+", "-", "-", "*", "*", "*", "/", "/", "/", "%"});
    return fmt::format("({} {} {})", left, sign, formula(depth - 1));
  }

  std::string question() {
    const std::string left = value(2);
    if (dice_.percent(25)) return fmt::format("{}({})", dice_.one_of({"sum", "avg", "median", "min"}), left);
    if (dice_.percent(10)) return fmt::format("{}({}, \"a\")", dice_.one_of({"starts_with", "ends_with"}), left);
    if (dice_.percent(10)) return fmt::format("{}[{}]", left, dice_.one_of({"0", "-1", "2 / 2", "0.5", "\"a\""}));
    const std::string sign = dice_.one_of({"<", "<=", ">", ">=", "==", "in", "not in"});
    return fmt::format("{} {} {}", left, sign, value(2));
  }

 private:
  std::string number() {
    if (is_extreme_ && dice_.percent(30)) {
      return dice_.one_of({"1e308", "5e-324", "1e-300", "1e16", "9007199254740993", "18446744073709551615",
                           "9223372036854775808", "0.30000000000000004", "1073741823", "1e-20"});
    }
    std::string digits = std::to_string(dice_.below(dice_.percent(70) ? 13 : 100'000));
    if (dice_.percent(50)) digits += "." + std::to_string(dice_.below(dice_.percent(80) ? 1000 : 4'000'000'000));
    return digits;
  }

  std::string value(unsigned depth) {
    if (depth == 0 || dice_.percent(25)) {
      return dice_.percent(15) ? formula(1) : dice_.one_of({"1", "1", "1.0", "2", "0.1", "null", "null", "\"ab\""});
    }
    std::string elements;
    for (unsigned count = dice_.below(5); count > 0; --count) {
      elements += (elements.empty() ? "" : ", ") + value(dice_.percent(15) ? depth - 1 : 0);
    }
    return "[" + elements + "]";
  }

  Dice dice_;
  bool is_extreme_;
};

/// Whether the expression has a value.
bool check_expression(const std::string& expression) {
  const std::string text = "<<" + expression + ">>";
  const lang::Operation operation = lang::compile_operation(lang::Form::filling, {"e", text}, {}, {}, {});
  const naive::Memory no_facts;
  std::string expected;
  CAPTURE(expression);
  try {
    expected = naive::canonical(naive::Matching(no_facts).evaluate(*operation.clauses.at(0).result));
  } catch (const naive::Failure&) {
    CHECK_THROWS_AS(Filler(text).fill(), RunError);
    return false;
  }
  CHECK(naive::canonical(Filler(text).fill()) == expected);
  return true;
}

template <class Write>
void check_expressions(Write write) {
  constexpr unsigned kUsualCount = 600;
  const Seeds seeds(kUsualCount);
  unsigned values = 0;
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) {
    ExpressionWriter writer(seed);
    if (check_expression(write(writer))) ++values;
  }
  // Expressions that mostly failed would agree for no good reason.
  if (seeds.end - seeds.first >= kUsualCount) CHECK(values > kUsualCount / 2);
}

TEST_CASE("Formulas agree with fractions of any length that are rounded once") {
  check_expressions([](ExpressionWriter& writer) { return writer.formula(4); });
}

TEST_CASE("Comparisons and totals of arrays and nulls agree with the naive evaluator") {
  check_expressions([](ExpressionWriter& writer) { return writer.question(); });
}

}  // namespace
}  // namespace jertl::trial
