// The conclusions of an action rule, or the actions of a test, and how they are carried out.
#pragma once

#include "engine/join/plan/planner.hpp"
#include "engine/memory/givens.hpp"

namespace jertl::engine {

struct Command {
  Relation* relation;
  Value arguments;
};

class Actions {
 public:
  /// `origin` is what the facts that they give remember of them.
  Actions(Context& context, Schema& schema, Body& body, const std::vector<lang::Conclusion>& conclusions,
          const lang::Variables& variables, Value origin);

  /// Acts on the match that the body holds, inside a Running of it at Moment::before. Commands go to `made`.
  /// Throws RunFault.
  void carry_out(Givens& givens, std::vector<Command>& made);

  /// Visits the searches of the actions `kind :- pattern`.
  void for_each_search(store::FunctionRef<void(const Body&)> visit) const;

 private:
  struct Act {
    Span span;
    const lang::Action* action = nullptr;     // null for a call
    const lang::Expression* given = nullptr;  // of `kind :+ template`, or a call's arguments
    Relation* relation = nullptr;             // null where the target names no kind
    bool commands = false;
    std::unique_ptr<Body> search;
    LazyPlan search_plan;

    std::optional<Evaluator> operand;  // `given`, or the target's key
    std::optional<Overlay> overlay;
    Value prepared;  // the operand's value in this firing
  };
  /// A given fact, followed through the actions of one firing.
  struct Target {
    Kind* kind;
    Value identity;
  };

  void add(const lang::Action& action, Span span);
  void compile();
  void apply(Act& act, Givens& givens);
  void remove_matching(Act& act, Givens& givens);
  void change(Act& act, Target target, Givens& givens);
  Target target_of(const Act& act);
  Value first_value(const Relation& relation, Value key) const;
  Row checked(Relation& relation, Value value, Value key) const;

  Context& context_;
  Schema& schema_;
  Body& body_;
  const lang::Variables& variables_;
  Value origin_;
  std::vector<Act> acts_;
  bool compiled_ = false;
  std::vector<Target> matched_;  // one for each premise
};

}  // namespace jertl::engine
