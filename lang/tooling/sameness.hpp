// Works out which values of a rule must be the same whenever its conditions hold.
#pragma once

#include <map>
#include <set>

#include "lang/syntax/syntax.hpp"

namespace jertl::lang {

/// A place in a value: kWhole, or a key or an index as key_step() and index_step() spell it.
using Step = std::string;
inline const Step kWhole;
inline Step key_step(const std::string& key) { return '.' + key; }
inline Step index_step(std::size_t index) { return '[' + std::to_string(index); }

/// Values that are the same have the same parts. What it cannot follow, it takes for a value like no other.
class Sameness {
 public:
  using Value = std::size_t;

  Value unknown();
  Value variable(Slot slot);
  Value part(Value whole, const Step& step);
  Value value_of(const Expression& expression, std::optional<Value> focus = {});

  void unite(Value one, Value other);
  /// Notes that `pattern` matches `value`.
  void match(const Pattern& pattern, Value value);
  /// Notes that `test` is truthy.
  void assume(const Expression& test, std::optional<Value> focus = {});

  bool same(Value one, Value other) const { return root(one) == root(other); }
  bool has_part(Value whole, const Step& step) const { return parts_[root(whole)].contains(step); }
  /// The places in `whole` that hold `value`.
  std::set<Step> places_of(Value value, Value whole) const;
  std::set<Slot> variables_holding(Value value) const;

 private:
  Value root(Value value) const;
  Value literal(const Literal& literal);
  Value array_of(const ArrayExpression& array, std::optional<Value> focus);
  Value object_of(const ObjectExpression& object, std::optional<Value> focus);

  std::vector<Value> parents_;
  std::vector<std::map<Step, Value>> parts_;  // of the values that are their own parents
  std::map<Slot, Value> variables_;
  std::map<std::string, Value> literals_;  // by type and text
};

}  // namespace jertl::lang
