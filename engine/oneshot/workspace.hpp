// One thread's means of running a one-shot operation: a pool, and the operation compiled into it.
#pragma once

#include <boost/json/object.hpp>

#include "engine/eval/match/search.hpp"
#include "engine/oneshot/script.hpp"
#include "jertl/processors.hpp"

namespace jertl::engine {

class Workspace {
 public:
  /// Both must outlive it. The first supplied names are those of `options.bindings`.
  Workspace(const Script& script, const ProcessorOptions& options, Purpose purpose = Purpose::condition);

  Pool& pool() { return pool_; }
  store::Budget& budget() { return budget_; }
  Runtime& runtime() { return runtime_; }

  /// Binds one of the supplied slots until the next reset().
  void supply(std::size_t slot, Value value) { frame_[slot] = value; }
  /// Begins a search. Conditions and templates have none() as their subject.
  void start(Value subject);
  /// Moves to the next match of the first clause that has one.
  bool next(Tracer* tracer = nullptr);

  const lang::Operation::Clause& clause() const { return script_.operation.clauses[clause_]; }
  const Bytecode& code() const { return clauses_[clause_].program.code(); }
  /// The slots of the bindings, the supplied ones first.
  std::span<const std::size_t> binding_slots() const { return clauses_[clause_].slots; }
  Value binding(std::size_t slot) const { return frame_[slot]; }

  // Of the present match. Errors throw RunFault.

  /// The object of the bindings.
  Value bindings();
  /// The template's value, or the object of the setters' values.
  Value filled();

  /// Frees the values of past searches, if enough have piled up.
  void tidy() {
    if (pool_.worth_collecting()) pool_.release();
  }
  /// Tidies, and takes back what supply() gave.
  void reset();

 private:
  /// `name := value`, or an overlay on the variable `target`.
  struct Setter {
    Value name;
    std::variant<Evaluator, Overlay> effect;
    Slot target{};
  };
  struct Compiled {
    Program program;
    std::optional<Evaluator> result;
    std::vector<Setter> setters;
    std::vector<Value> names;  // of the bindings
    std::vector<std::size_t> slots;
  };

  Compiled compile(const lang::Operation::Clause& clause, Purpose purpose);
  Setter compile(const lang::Conclusion& setter, const lang::Variables& variables, const Bound& bound);
  Value named_values(std::span<const Value> names, std::span<const Value> values);
  Value evaluate(const Evaluator& evaluator);
  Value apply_setters();

  const Script& script_;
  Pool pool_{Pool::Mode::plain};
  store::Budget budget_;
  Runtime runtime_;
  std::vector<Value> constants_;  // the values of `options.bindings`
  std::vector<Compiled> clauses_;
  std::vector<Value> frame_;

  Value subject_;
  std::size_t clause_ = 0;
  bool has_matched_ = false;
  std::optional<Search> search_;
};

}  // namespace jertl::engine
