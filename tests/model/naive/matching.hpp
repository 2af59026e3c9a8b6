// What patterns, conditions and expressions mean: left to right, depth first, over every fact, with no index.
// It covers all patterns and conditions, and of expressions all but `^` and most functions.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "lang/syntax/module.hpp"
#include "tests/model/naive/json.hpp"

namespace jertl::naive {

struct Fact {
  Json value;
  std::optional<Json> key;
  bool given = false;
  std::size_t id = 0;       // lasts while it is the same fact
  std::size_t recency = 0;  // greater is newer
  std::size_t depth = 0;    // steps of its own cycle of rules on its proof's longest branch

  const Json& identity() const { return key ? *key : value; }
};

/// By identity.
using Kind = std::map<Json, Fact, ValueOrder>;
using Memory = std::map<std::string, Kind>;

struct Premise {
  const std::string* kind;
  const Fact* fact;
  std::size_t id;  // the fact's, when it was matched
  std::optional<lang::Slot> name;
};

/// How far a match has got. Whatever adds to it takes that back when its continuation returns.
struct Match {
  std::map<lang::Slot, Json> bindings;
  std::vector<Premise> premises;
  std::vector<std::size_t> places;  // the index at which each element of each array pattern stands
};

class Matching {
 public:
  /// Is called for each way to match, with `state` filled in.
  using Then = std::function<void()>;

  explicit Matching(const Memory& memory, Match start = {}) : state(std::move(start)), memory_(memory) {}

  void match(const lang::Pattern& pattern, const Json& value, const Then& then);
  bool matches(const lang::Pattern& pattern, const Json& value);
  void solve(const lang::Conditions& conditions, const Then& then, std::size_t next = 0);
  /// Throws Failure.
  Json evaluate(const lang::Expression& expression, const Json& focus = {});

  Match state;

 private:
  void bind(std::optional<lang::Slot> slot, const Json& value, const Then& then);
  void match_array(const lang::ArrayPattern& pattern, std::size_t next, const boost::json::array& array,
                   std::size_t index, const Then& then);
  void match_object(const lang::ObjectPattern& pattern, std::size_t next, const boost::json::object& object,
                    const Then& then);
  void solve(const lang::Condition& condition, const Then& then);
  void match_facts(const lang::FactCondition& condition, const Then& then);
  std::optional<Json> attempt(const lang::Expression& expression, const Json& focus = {});
  Json evaluate_array(const lang::ArrayExpression& array, const Json& focus);
  Json evaluate_object(const lang::ObjectExpression& object, const Json& focus);
  Json evaluate_binary(const lang::Binary& binary, const Json& focus);

  const Memory& memory_;
};

Json literal_value(const lang::Literal& literal);

}  // namespace jertl::naive
