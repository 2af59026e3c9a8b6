// Calls a module's matchers, transforms and tables.
#pragma once

#include <thread>

#include "engine/eval/match/search.hpp"

namespace jertl::engine {

class DecisionTable;
class TableWatch;

/// What a function made of one value: whether it matched, and if so its result, which is none() after an error.
struct Applied {
  bool matched = false;
  Value value;
};

/// `pattern --> result`, or a bare pattern, which gives true.
class Clause {
 public:
  Clause(const lang::Pattern& pattern, const lang::Expression* result, Bound bound, const Site& site);

  /// Uses the first match. `focus` is the `@` of the result.
  Applied apply(Value argument, Frame frame, Value focus) const {
    Search search(program_, argument, frame);
    if (!search.next()) return {};
    return {true, result_(frame, focus)};
  }

 private:
  Program program_;
  Evaluator result_;
};

/// Each function is compiled when it is first called.
class DeclaredFunctions {
 public:
  DeclaredFunctions(Runtime& runtime, const lang::Module& module, std::size_t max_depth);
  ~DeclaredFunctions();

  const lang::Function& declaration(std::size_t function) const { return module_.functions[function]; }

  /// Uses the first clause that matches. Throws RunFault when calls nest too deeply; `span` is the call's.
  Applied apply(std::size_t function, Value argument, Span span);

  /// For a function that is a table.
  DecisionTable& table(std::size_t function);
  /// Gives the former watch. Either may be null.
  const TableWatch* watch_tables(const TableWatch* watch) { return std::exchange(watch_, watch); }

 private:
  struct Compiled {
    std::vector<Clause> clauses;
    std::size_t slots = 0;
    std::unique_ptr<DecisionTable> table;
  };

  const Compiled& compiled(std::size_t function);
  void check_depth(std::size_t function, Span span);
  bool stack_is_spent();

  Runtime& runtime_;
  const lang::Module& module_;
  std::vector<Compiled> compiled_;
  const TableWatch* watch_ = nullptr;
  std::size_t max_depth_;
  std::size_t depth_ = 0;
  std::thread::id measured_thread_;
  std::uintptr_t stack_end_ = 0;  // the lowest address of that thread's stack, or 0 if it is not known
};

}  // namespace jertl::engine
