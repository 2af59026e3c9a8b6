// Calls a decision table. The index finds the rows; their guards and outputs are compiled when first reached.
#pragma once

#include <string>
#include <unordered_map>

#include "engine/eval/evaluator.hpp"
#include "engine/eval/key_cache.hpp"
#include "engine/eval/tables/table_index.hpp"
#include "engine/eval/tables/table_watch.hpp"

namespace jertl::engine {

/// It may be called again from inside its own formulas.
class DecisionTable {
 public:
  DecisionTable(Runtime& runtime, const lang::Module& module, std::size_t function);

  /// Gives none() after an error. `watch` may be null.
  Value decide(Value argument, const TableWatch* watch);

  /// Puts the value of each input in `inputs`. False after an error.
  bool read_inputs(Value argument, std::span<Value> inputs);
  /// Whether one cell passes, as a boolean; none() after an error.
  Value passes(std::uint32_t row, std::size_t input, std::span<const Value> inputs);

 private:
  struct GuardedCell {
    Discrimination named;  // one row, of the cell's values and ranges
    std::vector<Evaluator> guards;
  };

  void note_missing(std::size_t input, std::size_t step, Value object);
  Value guards_pass(std::uint32_t row, std::span<const Value> inputs);
  Value output(std::uint32_t row, std::span<const Value> inputs);
  Value compute(const Evaluator& formula, std::span<const Value> inputs, Value focus) const;
  Value result_of(std::span<const std::uint32_t> rows, Value argument, std::span<const Value> inputs);
  Value refuse_overlap(std::uint32_t row, std::uint32_t other, Value argument);

  Runtime& runtime_;
  const lang::Module& module_;
  std::size_t function_;
  const lang::Table& table_;
  const TableIndex& index_;
  Bound bound_;
  std::vector<std::vector<KeyCache>> paths_;  // by input
  std::vector<store::Shape> lacking_;         // by input: that of the last object to lack it
  std::vector<Value> constant_outputs_;       // by row; none() until it is reached, or if it has formulas
  std::unordered_map<std::uint32_t, Evaluator> computed_outputs_;
  std::unordered_map<const lang::Table::Test*, GuardedCell> guarded_cells_;
  std::string overlap_;  // the words of the latest such error
};

}  // namespace jertl::engine
