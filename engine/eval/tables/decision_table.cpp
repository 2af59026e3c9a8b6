#include "engine/eval/tables/decision_table.hpp"

#include <fmt/core.h>

#include <boost/container/small_vector.hpp>

#include "engine/eval/buffer.hpp"
#include "engine/eval/growth.hpp"

namespace jertl::engine {

DecisionTable::DecisionTable(Runtime& runtime, const lang::Module& module, std::size_t function)
    : runtime_(runtime),
      module_(module),
      function_(function),
      table_(*module.functions[function].table),
      index_(TableIndex::of(table_)),
      bound_(table_.slots),
      lacking_(table_.inputs.size(), store::Shape{~std::uint32_t{0}}),
      constant_outputs_(table_.rows.size()) {
  for (const lang::Table::Input& input : table_.inputs) {
    std::vector<KeyCache>& path = paths_.emplace_back();
    for (const std::string& key : input.path) path.emplace_back(constant_of(runtime.pool(), key));
    if (input.slot) bound_[lang::index_of(*input.slot)] = true;
  }
}

Value DecisionTable::compute(const Evaluator& formula, std::span<const Value> inputs, Value focus) const {
  Buffer<Value, 16> frame(table_.slots);
  for (std::size_t at = 0; at < inputs.size(); ++at) {
    if (const std::optional<Slot> slot = table_.inputs[at].slot) frame[lang::index_of(*slot)] = inputs[at];
  }
  return formula(frame.data(), focus);
}

Value DecisionTable::passes(std::uint32_t row, std::size_t input, std::span<const Value> inputs) {
  const Pool& pool = runtime_.pool();
  const lang::Table::Test& test = table_.rows[row].tests[input];
  if (test.guards.empty()) return Value::boolean(index_.rows.passes(row, input, pool, inputs[input]));
  if (!guarded_cells_.contains(&test)) {
    const Discrimination::Row named{{0, values_named_by(test)}};
    GuardedCell made{Discrimination({&named, 1})};
    for (const lang::Expression& guard : test.guards) made.guards.emplace_back(guard, bound_, Site{runtime_, {}});
    guarded_cells_.emplace(&test, std::move(made));
  }
  const GuardedCell& cell = guarded_cells_.at(&test);
  if (cell.named.passes(0, 0, pool, inputs[input])) return Value::boolean(!test.negated);
  for (const Evaluator& guard : cell.guards) {
    const Value answer = compute(guard, inputs, inputs[input]);
    if (answer.is_none()) return answer;
    if (pool.truthy(answer)) return Value::boolean(!test.negated);
  }
  return Value::boolean(test.negated);
}

Value DecisionTable::guards_pass(std::uint32_t row, std::span<const Value> inputs) {
  Value answer = Value::boolean(true);
  for (std::size_t input = 0; index_.guarded[row] && input < inputs.size() && answer == Value::boolean(true); ++input) {
    if (!table_.rows[row].tests[input].guards.empty()) answer = passes(row, input, inputs);
  }
  return answer;
}

Value DecisionTable::output(std::uint32_t row, std::span<const Value> inputs) {
  if (!constant_outputs_[row].is_none()) return constant_outputs_[row];
  if (!computed_outputs_.contains(row)) {
    lang::ObjectExpression object{table_.outputs, {}};
    for (const lang::Table::Output& cell : table_.rows[row].outputs) object.values.push_back(cell.value);
    Evaluator made({std::move(object), table_.rows[row].span}, bound_, Site{runtime_, {}});
    if (!made.constant().is_none()) return constant_outputs_[row] = made.constant();
    computed_outputs_.emplace(row, std::move(made));
  }
  return compute(computed_outputs_.at(row), inputs, Value::none());
}

Value DecisionTable::refuse_overlap(std::uint32_t row, std::uint32_t other, Value argument) {
  const Span span = table_.rows[other].span;
  const lang::SourceFile& file = module_.files[span.file];
  overlap_ = fmt::format("{}:{}: {}", file.name, position_of(file, span.begin).line, table_.rows[other].text());
  return runtime_.placed(runtime_.fail("two rows of `{}` fit {}, and their outputs differ\nthe other is {}",
                                       module_.functions[function_].name.c_str(), argument, overlap_.c_str()),
                         table_.rows[row].span);
}

Value DecisionTable::result_of(std::span<const std::uint32_t> rows, Value argument, std::span<const Value> inputs) {
  const bool collects = table_.policy == lang::Table::Policy::collect;
  std::vector<Value> all;
  Value last = Value::null();
  for (const std::uint32_t row : rows) {
    const Value value = output(row, inputs);
    if (value.is_none()) return value;
    if (collects) {
      extend(runtime_, all, std::span(&value, 1));
    } else if (row != rows.front() && !runtime_.pool().same(value, last)) {
      return refuse_overlap(row, rows.front(), argument);
    }
    last = value;
  }
  return collects ? make_array(runtime_, all) : last;
}

Value DecisionTable::decide(Value argument, const TableWatch* watch) {
  Buffer<Value, 16> buffer(paths_.size());
  const std::span<Value> inputs = buffer.items();
  if (!read_inputs(argument, inputs)) return Value::none();
  if (const TableCall* supposed = watch != nullptr ? watch->supposed(function_, argument) : nullptr) {
    return result_of(supposed->rows, argument, inputs);
  }
  const bool one_is_enough = table_.policy == lang::Table::Policy::first ||
                             (table_.policy == lang::Table::Policy::unique && !index_.has_formulas && watch == nullptr);
  boost::container::small_vector<std::uint32_t, 8> rows;
  bool failed = false;
  index_.rows.for_each(runtime_.pool(), inputs, [&](std::uint32_t row) {
    runtime_.budget().tick();
    const Value fits = guards_pass(row, inputs);
    failed = fits.is_none();
    if (fits != Value::boolean(true)) return !failed;
    rows.push_back(row);
    return !one_is_enough;
  });
  const Value result = failed ? Value::none() : result_of({rows.data(), rows.size()}, argument, inputs);
  if (watch != nullptr && !result.is_none()) watch->tell({function_, argument, result, {rows.begin(), rows.end()}});
  return result;
}

}  // namespace jertl::engine
