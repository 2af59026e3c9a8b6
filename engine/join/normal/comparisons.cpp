#include "engine/join/normal/comparisons.hpp"

namespace jertl::engine {
namespace {

using Operator = lang::BinaryOperator;

Term::Test mirrored(Term::Test test) {
  using enum Term::Test;
  if (test == equal) return test;
  return test == at_least ? at_most : at_least;
}

class ComparisonReader {
 public:
  explicit ComparisonReader(IsColumn is_column) : is_column_(is_column) {}

  std::vector<Term> read(const Formula& conjunct) {
    if (const auto* binary = std::get_if<lang::Binary>(&conjunct->node)) read_operator(*binary);
    if (const auto texts = arguments_of(conjunct, "starts_with"); !texts.empty()) {
      add({.test = Test::starts_with, .expression = texts[1], .column = texts[0]});
      add({.test = Test::equal, .expression = texts[0], .column = texts[1], .operand_parts = Parts::prefixes});
    }
    if (const auto texts = arguments_of(conjunct, "ends_with"); !texts.empty()) {
      read_parts(texts[1], texts[0], Parts::suffixes);
    }
    return std::move(terms_);
  }

 private:
  using Test = Term::Test;

  /// `side` passes `test` against `other`.
  struct Comparison {
    Formula side;
    Test test;
    bool strict;
    Formula other;
    bool negates = false;  // `other`
  };

  void add(Term term) {
    if (is_column_(term.column)) terms_.push_back(std::move(term));
  }

  void read_operator(const lang::Binary& binary) {
    const auto both_ways = [&](Test test, bool strict) {
      read_side({binary.left, test, strict, binary.right});
      read_side({binary.right, mirrored(test), strict, binary.left});
    };
    switch (binary.op) {
      case Operator::equal: return both_ways(Test::equal, false);
      case Operator::less: return both_ways(Test::at_most, true);
      case Operator::less_equal: return both_ways(Test::at_most, false);
      case Operator::greater: return both_ways(Test::at_least, true);
      case Operator::greater_equal: return both_ways(Test::at_least, false);
      case Operator::in: return read_parts(binary.left, binary.right, Parts::members);
      default: return;
    }
  }

  void read_parts(const Formula& part, const Formula& whole, Parts parts) {
    add({.test = Test::equal, .expression = whole, .column = part, .operand_parts = parts});
    add({.test = Test::equal, .expression = part, .column = whole, .column_parts = parts});
  }

  void read_side(const Comparison& whole) {
    const auto& [side, test, strict, other, negates] = whole;
    if (is_column_(side)) return add({.test = test, .expression = other, .column = side, .strict = strict});
    if (const auto inside = arguments_of(side, "abs"); !inside.empty()) {
      if (test != Test::at_most) return;
      read_difference({inside.front(), Test::at_most, strict, other});
      read_difference({inside.front(), Test::at_least, strict, other, true});
    } else if (test == Test::equal) {
      read_difference({side, Test::at_most, false, other});
      read_difference({side, Test::at_least, false, other});
    } else {
      read_difference(whole);
    }
  }

  void read_difference(const Comparison& whole) {
    constexpr std::int64_t kDay = 86'400;
    const auto& [side, test, strict, other, negates] = whole;
    for (const auto& [function, unit] : {std::pair("seconds_between", std::int64_t{1}), {"days_between", kDay}}) {
      if (const auto times = arguments_of(side, function); !times.empty()) add_ends(whole, times[1], times[0], unit);
    }
    const auto* binary = std::get_if<lang::Binary>(&side->node);
    if (binary != nullptr && binary->op == Operator::subtract) add_ends(whole, binary->left, binary->right, 0);
    if (binary == nullptr || binary->op != Operator::add || negates) return;
    for (const auto& [column, amount] : {std::pair(binary->left, binary->right), {binary->right, binary->left}}) {
      add({.test = test, .expression = other, .column = column, .strict = strict, .shift = Shift{amount, true}});
    }
  }

  /// The side is `from - taken`.
  void add_ends(const Comparison& whole, const Formula& from, const Formula& taken, std::int64_t unit) {
    for (const bool subtracts : {false, true}) {
      add({.test = subtracts ? mirrored(whole.test) : whole.test,
           .expression = subtracts ? from : taken,
           .column = subtracts ? taken : from,
           .of_instant = unit != 0,
           .strict = whole.strict,
           .shift = Shift{whole.other, whole.negates, subtracts, unit}});
    }
  }

  IsColumn is_column_;
  std::vector<Term> terms_;
};

}  // namespace

std::vector<Term> comparisons_in(const Formula& conjunct, IsColumn is_column) {
  return ComparisonReader(is_column).read(conjunct);
}

}  // namespace jertl::engine
