// Finds the first condition that fails, and follows a missing fact down through the rules that could make it.
#pragma once

#include <set>

#include "engine/explain/decisions.hpp"
#include "engine/explain/makers.hpp"
#include "engine/explain/nearest.hpp"
#include "jertl/explanation.hpp"

namespace jertl::engine::explain {

/// One question's search. It follows only so many facts, so that the answer stays short enough to read.
class Obstacles {
 public:
  Obstacles(RuleProgram& program, const std::vector<lang::SourceFile>& files)
      : program_(program), pool_(program.context.pool), quoter_(program, files), makers_(program.module) {}

  /// Nothing if the conditions have a match.
  std::optional<Obstacle> in_conditions(const lang::Conditions& conditions, const lang::Variables& variables,
                                        const Demand& demand);
  /// Nothing if it is a deriving rule whose conclusions are in memory.
  std::optional<Obstacle> in_rule(const lang::Rule& rule, const Demand& demand);

 private:
  /// A condition that fails for each of some matches of those before it.
  struct Failure {
    const lang::Condition& condition;
    const lang::Variables& variables;
    const std::vector<Demand::Wish>& wishes;
    std::vector<Bindings> matches;  // the one to show comes first
  };
  /// The fact that a rule should have made.
  struct Wanted {
    const lang::FactCondition& condition;
    const Bindings& bindings;
    DistanceMeter& meter;
  };
  /// For each set of places in which a conclusion differs from the wanted fact, the match that comes nearest.
  struct NearMatches {
    void offer(const Distance& distance, const Inquiry& inquiry);

    std::map<std::string, std::pair<decltype(Distance::weight), Bindings>> by_places;
  };

  // obstacles.cpp
  std::vector<Bindings> some_matches(const lang::Conditions& conditions, const Bindings& known, std::size_t most);
  void describe(const lang::FactCondition& condition, Failure& failure, Obstacle& obstacle);
  void describe(const lang::MatchCondition& condition, Failure& failure, Obstacle& obstacle);
  void describe(const lang::GuardCondition& condition, Failure& failure, Obstacle& obstacle);
  void describe(const lang::Assignment& condition, Failure& failure, Obstacle& obstacle);
  void describe(const lang::Existence& condition, Failure& failure, Obstacle& obstacle);
  void describe(const lang::Disjunction& condition, Failure& failure, Obstacle& obstacle);
  std::string why_false(const lang::Expression& test, const Bindings& bindings);
  std::string why_missing(const std::string& kind, bool has_near_facts) const;
  void show(const Shortlist& nearest, Obstacle& obstacle) const;

  // missing_facts.cpp
  void follow(const Wanted& wanted, Span span, Obstacle& obstacle);
  Obstacle in_maker(const Maker& maker, const Demand& demand, const Wanted& wanted);
  Obstacle at_conclusion(const lang::Rule& rule, Span span, std::string reason) const;
  void describe_conclusions(const Maker& maker, const Demand& demand, const Wanted& wanted, Obstacle& obstacle);
  void describe_loss(const Maker& maker, Relation& relation, Value value, Obstacle& obstacle);
  std::optional<Obstacle> lost_conclusion(const lang::Rule& rule, const Demand& demand);
  void show_match(const lang::Conditions& conditions, const Bindings& known, Obstacle& obstacle);

  // table_obstacles.cpp
  /// The conditions before the last hold for `match`; all hold, if there is a `result`. `fits` judges its value. Gives
  /// whether another row would have helped.
  bool blame_tables(const lang::Conditions& conditions, const lang::Expression* result, const Demand& demand,
                    const Bindings& match, const std::function<bool(Value)>& fits, std::vector<Obstacle>& causes);
  void blame_tables(const Maker& maker, const Demand& demand, const NearMatches& matches,
                    const std::function<bool(Value)>& fits, std::vector<Obstacle>& causes);

  RuleProgram& program_;
  Pool& pool_;
  Quoter quoter_;
  Makers makers_;
  Decisions decisions_{program_, quoter_};
  std::set<std::pair<Span, std::vector<std::uint32_t>>> followed_;  // conditions, with the values of their variables
  std::size_t depth_ = 0;
};

/// The first `count` conditions, and then each wish for a variable that they bind.
lang::Conditions with_wishes(const lang::Conditions& conditions, std::size_t count, const Demand& demand);

}  // namespace jertl::engine::explain
