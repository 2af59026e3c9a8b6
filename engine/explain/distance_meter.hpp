// Measures how far a value is from matching a pattern, and says where they differ.
#pragma once

#include <map>

#include "engine/explain/demand.hpp"
#include "engine/explain/quoter.hpp"

namespace jertl::engine::explain {

struct Distance {
  double weight = 0;  // 0 for a match
  std::vector<std::string> differences;
};

/// The patterns that it is given outlive it.
class DistanceMeter {
 public:
  DistanceMeter(RuleProgram& program, const Quoter& quoter, const lang::Variables& variables,
                const std::vector<Demand::Wish>& wishes)
      : program_(program), pool_(program.context.pool), quoter_(quoter), variables_(variables), wishes_(wishes) {}

  Distance measure(const lang::Pattern& pattern, Value value, const Bindings& bindings);
  /// With the key, if the condition has one.
  Distance measure(const lang::FactCondition& condition, Value value, Value key, const Bindings& bindings);

 private:
  /// One comparison in the making. It goes on after a difference, with the variables that it could bind.
  struct Walk {
    Bindings bindings;
    Distance distance;
    bool wished = false;
  };

  void compare(const lang::Pattern& pattern, Value value, const std::string& path, Walk& walk);
  void compare_variable(Slot slot, Value value, const std::string& path, Walk& walk);
  void compare_values(Value wanted, Value value, const std::string& path, double weight, Walk& walk) const;
  void compare_object(const lang::ObjectPattern& object, Value value, const std::string& path, Walk& walk);
  void compare_array(const lang::Pattern& pattern, Value value, const std::string& path, Walk& walk);
  void compare_with_nearest(const lang::Pattern& element, Value array, const std::string& path, Walk& walk);
  void compare_whole(const lang::Pattern& pattern, Value value, const std::string& path, Walk& walk);
  bool try_match(const lang::Pattern& pattern, Value value, Bindings& bindings);
  void note(Value value, const std::string& path, const std::string& need, double weight, Walk& walk) const;

  RuleProgram& program_;
  Pool& pool_;
  const Quoter& quoter_;
  const lang::Variables& variables_;
  const std::vector<Demand::Wish>& wishes_;
  std::map<std::pair<const lang::Pattern*, Bound>, Inquiry> matchers_;
};

}  // namespace jertl::engine::explain
