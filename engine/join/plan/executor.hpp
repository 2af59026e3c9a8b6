// Runs a plan: nested loops, one for each step that has several outcomes.
#pragma once

#include "engine/join/plan/plan.hpp"

namespace jertl::engine {

/// Is called for each match, with the body's frame and Goal::current filled in. Returns false to stop.
using Sink = store::FunctionRef<bool()>;

class Executor {
 public:
  using Keys = std::array<Value, FactStep::kMostKeys>;

  Executor(Context& context, Body& body) : Executor(context, body, body.frame.data()) {}
  Executor(Context& context, Body& body, Frame frame) : context_(context), body_(body), frame_(frame) {}

  /// Reads the tables at the context's moment. Returns false if `sink` did.
  bool run(std::span<Step> steps, Sink sink);
  bool has_match(std::span<Step> steps) {
    return !run(steps, [] { return false; });
  }

  /// Matches one fact against a step, then runs `rest`.
  bool try_fact(FactStep& step, const FactRef& fact, std::span<Step> rest, Sink sink);
  /// Works out what the step's index is to be probed with. False if it cannot serve.
  [[gnu::always_inline]] bool find_keys(const FactStep& step, Keys& keys) const {
    for (Value* key = keys.data(); const Operand& operand : step.keys) {
      const Value value = operand(frame_);
      if (value.is_none() || operand.misses_facts(value)) return false;
      *key++ = store::index_key(context_.pool, value);
    }
    return true;
  }
  /// Visits the rows that a step without an identity() would try, until `visit` gives false.
  bool for_each_candidate(FactStep& step, store::FunctionRef<bool(RowId)> visit);

  bool passes(TestStep& step);
  bool passes(AssignStep& step);

 private:
  bool run_step(FactStep& step, std::span<Step> rest, Sink sink);
  bool run_step(MatchStep& step, std::span<Step> rest, Sink sink);
  bool run_step(ChoiceStep& step, std::span<Step> rest, Sink sink);
  bool run_step(ExistenceStep& step, std::span<Step> rest, Sink sink);
  template <class Filter>
  bool run_step(Filter& step, std::span<Step> rest, Sink sink) {
    return !passes(step) || run(rest, sink);
  }

  bool passes(HintStep& step);
  bool passes(DistinctStep& step);

  bool has_key(const FactStep& step, Value key) const;
  bool search(const Program& pattern, Value subject, std::span<Step> rest, Sink sink);
  bool search_rows(FactStep& step, Kind& kind, std::span<Step> rest, Sink sink);
  template <class Visit>
  bool search_candidates(FactStep& step, Visit visit_row);
  bool search_any_kind(FactStep& step, std::span<Step> rest, Sink sink);
  bool search_tuples(FactStep& step, std::span<Step> rest, Sink sink);

  Value& at(Slot slot) const { return frame_[lang::index_of(slot)]; }
  Value evaluate(const Evaluator& evaluator, const Goal& goal) const {
    return evaluator(frame_, goal.focus ? at(*goal.focus) : Value::none());
  }

  Context& context_;
  Body& body_;
  Frame frame_;
};

}  // namespace jertl::engine
