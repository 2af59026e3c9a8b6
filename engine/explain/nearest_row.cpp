// The row that would have helped is found by supposing that each in turn decides, from the nearest on.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/eval/declared.hpp"
#include "engine/eval/muting.hpp"
#include "engine/eval/tables/decision_table.hpp"
#include "engine/explain/decisions.hpp"

namespace jertl::engine::explain {
namespace {

/// How far a number lies from the nearest one that the cell names, as a share of their sizes: from 0 to 1.
double gap_to(const lang::Table::Test& test, double number) {
  double least = 1;
  const auto measure = [&](const lang::Literal& literal) {
    const ValuePlace place = ValuePlace::of(literal);
    if (place.sort != ValuePlace::Sort::number) return;
    least = std::min(least, std::abs(place.rounded - number) / (std::abs(place.rounded) + std::abs(number) + 1));
  };
  std::ranges::for_each(test.values, measure);
  for (const lang::Table::Range& range : test.ranges) {
    if (range.low) measure(range.low->value);
    if (range.high) measure(range.high->value);
  }
  return least;
}

}  // namespace

/// The rows that did not decide, the nearest first.
std::vector<Decisions::Miss> Decisions::misses_of(const TableCall& call, const std::vector<Value>& inputs) {
  const lang::Table& table = *program_.module.functions[call.function].table;
  DecisionTable& compiled = program_.runtime.functions().table(call.function);
  const Muting muting(program_.runtime, true);
  std::vector<Miss> misses;
  for (std::uint32_t row = 0; row < table.rows.size(); ++row) {
    program_.context.budget.tick(inputs.size());
    if (std::ranges::binary_search(call.rows, row)) continue;
    Miss& miss = misses.emplace_back(Miss{row});
    for (std::size_t input = 0; input < inputs.size(); ++input) {
      if (compiled.passes(row, input, inputs) == Value::boolean(true)) continue;
      miss.inputs.push_back(input);
      const Value value = inputs[input];
      miss.gap += value.is_number() ? gap_to(table.rows[row].tests[input], program_.context.pool.as_double(value)) : 1;
    }
  }
  std::ranges::stable_sort(misses, {}, [](const Miss& miss) { return std::pair(miss.inputs.size(), miss.gap); });
  return misses;
}

std::string Decisions::place_of(const TableCall& call, std::uint32_t row) const {
  const Location place = quoter_.location(program_.module.functions[call.function].table->rows[row].span);
  return fmt::format("{}:{}", place.file, place.line);
}

bool Decisions::explain(const TableCall& call, const std::function<bool()>& succeeds, Obstacle& cause) {
  constexpr std::size_t kMostSupposed = 20'000;
  const lang::Function& function = program_.module.functions[call.function];
  const lang::Table& table = *function.table;
  TableWatch watch(program_.runtime, [](const TableCall& /*call*/) {});
  const std::vector<Value> inputs = inputs_of(call);
  std::vector<Miss> misses = misses_of(call, inputs);
  misses.resize(std::min(misses.size(), kMostSupposed));
  const auto helps = std::ranges::find_if(misses, [&](const Miss& miss) {
    TableCall supposed = call;
    if (table.policy != lang::Table::Policy::collect) supposed.rows.clear();
    supposed.rows.insert(std::ranges::lower_bound(supposed.rows, miss.row), miss.row);
    watch.suppose(std::move(supposed));
    return succeeds();
  });
  const auto nearest = helps != misses.end() || !call.rows.empty() ? helps : misses.begin();

  cause = {.location = quoter_.location(function.span), .text = "table " + function.name};
  cause.bindings = describe(call).inputs;
  cause.reason = call.rows.empty()
                     ? "no row fits"
                     : fmt::format("the row at {}{} gives {}", place_of(call, call.rows.front()),
                                   call.rows.size() > 1 ? ", with others," : "", quoter_.brief(call.result));
  if (nearest == misses.end()) return false;
  cause.reason += helps != misses.end() && !call.rows.empty() ? "; the nearest row that would do:" : "; the nearest:";
  const lang::Table::Row& row = table.rows[nearest->row];
  std::vector<std::string> failures;
  for (const std::size_t input : nearest->inputs) {
    failures.push_back(fmt::format("{} is {}, which fails `{}`", table.inputs[input].name, quoter_.brief(inputs[input]),
                                   row.tests[input].text));
  }
  cause.causes.push_back(
      {.location = quoter_.location(failures.empty() ? row.span : row.tests[nearest->inputs.front()].span),
       .text = fmt::format("{}: {}", place_of(call, nearest->row), row.text()),
       .reason = failures.empty() ? "it fits, but an earlier row decides" : fmt::to_string(fmt::join(failures, "; "))});
  return helps != misses.end();
}

bool Decisions::explain(const std::vector<TableCall>& calls, const std::function<bool()>& succeeds,
                        std::vector<Obstacle>& causes) {
  constexpr std::size_t kMostCalls = 5;
  bool helped = false;
  for (const TableCall& call : std::span(calls).first(std::min(calls.size(), kMostCalls))) {
    helped = explain(call, succeeds, causes.emplace_back()) || helped;
  }
  return helped;
}

}  // namespace jertl::engine::explain
