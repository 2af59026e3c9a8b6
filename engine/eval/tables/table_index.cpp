#include "engine/eval/tables/table_index.hpp"

#include <algorithm>

namespace jertl::engine {
namespace {

std::shared_ptr<const TableIndex> index_table(const lang::Table& table) {
  auto index = std::make_shared<TableIndex>();
  std::vector<Discrimination::Row> rows;
  rows.reserve(table.rows.size());
  for (const lang::Table::Row& row : table.rows) {
    Discrimination::Row& tests = rows.emplace_back();
    bool guarded = false;
    for (std::size_t input = 0; input < row.tests.size(); ++input) {
      const lang::Table::Test& test = row.tests[input];
      guarded = guarded || !test.guards.empty();
      if (!test.guards.empty() || test.passes_anything()) continue;
      tests.push_back({input, values_named_by(test)});
      if (test.negated) tests.back().passing.negate();
    }
    index->guarded.push_back(guarded);
    index->has_formulas = index->has_formulas || guarded || std::ranges::any_of(row.outputs, [](const auto& output) {
                            return !std::holds_alternative<lang::Literal>(output.value.node);
                          });
  }
  index->rows = Discrimination(rows);
  return index;
}

}  // namespace

const TableIndex& TableIndex::of(const lang::Table& table) {
  const std::scoped_lock lock(table.indexing);
  if (!table.index) table.index = index_table(table);
  return *static_cast<const TableIndex*>(table.index.get());
}

ValueSet values_named_by(const lang::Table::Test& test) {
  const auto end_of = [](const std::optional<lang::Table::Range::End>& end) {
    return end ? std::optional(ValueSet::End{ValuePlace::of(end->value), end->inclusive}) : std::nullopt;
  };
  ValueSet values;
  for (const lang::Literal& value : test.values) values.add(ValuePlace::of(value));
  for (const lang::Table::Range& range : test.ranges) values.add_range(end_of(range.low), end_of(range.high));
  return values;
}

}  // namespace jertl::engine
