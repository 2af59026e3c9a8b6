// Writes the conditions of one random rule, and keeps track of the variables that they bind.
#pragma once

#include <string>
#include <vector>

#include "tests/model/random/scenario.hpp"
#include "tests/model/random/schema.hpp"

namespace jertl::trial {

class Conditions {
 public:
  /// `parameters` start bound.
  Conditions(const Schema& schema, Dice& dice, Texts parameters = {})
      : schema_(schema), dice_(dice), bound_(std::move(parameters)) {}

  /// A positive condition. These may stand in any order, ahead of the rest.
  void join(const KindShape& kind, const std::string& fact_variable = "");
  void join_on(const KindShape& kind, const Texts& fields);
  /// A guard, an assignment, `or`, `exists`, `not` or `collect`. Only `or` and `exists` read from `open`.
  void refine(const std::vector<KindShape>& open, const std::vector<KindShape>& closed);
  void append(std::string condition) { rest_.push_back(std::move(condition)); }

  /// A bound variable, or now and then a number.
  std::string term();
  /// A term, or arithmetic that stays among the schema's numbers.
  std::string computed_term();
  Texts terms(std::size_t count);
  const Texts& bound() const { return bound_; }

  Declaration rule(const std::string& head, const Texts& conclusions);

 private:
  std::string fresh() { return "v" + std::to_string(variable_count_++); }
  std::string number() { return std::to_string(dice_.below(schema_.numbers)); }
  std::string comparison();
  std::string inner_conditions(const std::vector<KindShape>& kinds, const std::string& must_bind);
  std::string total(const std::vector<KindShape>& kinds);

  const Schema& schema_;
  Dice& dice_;
  Texts bound_;
  Texts joins_;
  Texts rest_;
  unsigned variable_count_ = 0;
};

}  // namespace jertl::trial
