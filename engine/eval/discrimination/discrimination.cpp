#include "engine/eval/discrimination/discrimination.hpp"

#include <algorithm>
#include <bit>
#include <set>

#include "engine/eval/buffer.hpp"
#include "store/base/prefetch.hpp"

namespace jertl::engine {
namespace {

/// The borders of what lies in both sets.
std::vector<Stretch> common_borders(const std::vector<Stretch>& one, const std::vector<Stretch>& other) {
  std::vector<Stretch> borders;
  for (std::size_t i = 0, j = 0; i < one.size() || j < other.size();) {
    const Stretch next = j == other.size() || (i < one.size() && one[i] < other[j]) ? one[i] : other[j];
    if (i < one.size() && one[i] == next) ++i;
    if (j < other.size() && other[j] == next) ++j;
    if ((i % 2 == 1 && j % 2 == 1) != (borders.size() % 2 == 1)) borders.push_back(next);
  }
  return borders;
}

/// What one column makes of its value.
struct ColumnAnswer {
  Stabbing::Candidates candidates;
  const Stabbing* rows;
  Stretch stretch;

  bool admits(std::uint32_t candidate) const { return candidates.exact || rows->holds(candidate, stretch); }
};

}  // namespace

Discrimination::Discrimination(std::span<const Row> rows) : rows_(static_cast<std::uint32_t>(rows.size())) {
  std::set<std::size_t> tested;
  for (const Row& row : rows) {
    for (const Test& test : row) tested.insert(test.column);
  }
  for (const std::size_t number : tested) add_column(number, rows);
}

void Discrimination::add_column(std::size_t number, std::span<const Row> rows) {
  std::vector<const ValueSet*> sets;
  for (const Row& row : rows) {
    for (const Test& test : row) {
      if (test.column == number) sets.push_back(&test.passing);
    }
  }
  Column& column = columns_.emplace_back(Column{number, Axis(sets), {}});
  std::vector<Stretch> borders;
  for (const Row& row : rows) {
    borders.assign(1, 0);
    for (const Test& test : row) {
      if (test.column == number) borders = common_borders(borders, column.axis.borders(test.passing));
    }
    column.rows.add_row(borders);
  }
  column.rows.finish(column.axis.size());
}

bool Discrimination::for_each(const Pool& pool, std::span<const Value> values,
                              store::FunctionRef<bool(std::uint32_t)> visit) const {
  if (columns_.empty()) {
    std::uint32_t row = 0;
    while (row < rows_ && visit(row)) ++row;
    return row == rows_;
  }
  Buffer<ColumnAnswer, 16> buffer(columns_.size());
  const std::span<ColumnAnswer> answers = buffer.items();
  for (std::size_t at = 0; at < answers.size(); ++at) {
    const Column& column = columns_[at];
    const Stretch stretch = column.axis.locate(pool, values[column.number]);
    answers[at] = {column.rows.candidates(stretch), &column.rows, stretch};
    // The next cache lines of a bitmap are fetched while the other columns are looked up.
    for (std::uint32_t ahead = 8; ahead < std::min(answers[at].candidates.size, 32U); ahead += 8) {
      store::prefetch(answers[at].candidates.words + ahead);
    }
    if (answers[at].candidates.size < answers[0].candidates.size) std::swap(answers[0], answers[at]);
  }
  const Stabbing::Candidates shortest = answers[0].candidates;
  for (std::uint32_t at = 0; at < shortest.size; ++at) {
    std::uint64_t bits = shortest.words[at];
    const std::uint32_t number = shortest.number_at(at);
    for (const ColumnAnswer& other : answers.subspan(1)) bits &= other.candidates.word(number);
    for (; bits != 0; bits &= bits - 1) {
      const std::uint32_t row = number * Stabbing::kRowsInWord + static_cast<std::uint32_t>(std::countr_zero(bits));
      const auto admits = [row](const ColumnAnswer& answer) { return answer.admits(row); };
      if (std::ranges::all_of(answers, admits) && !visit(row)) return false;
    }
  }
  return true;
}

std::optional<std::uint32_t> Discrimination::first(const Pool& pool, std::span<const Value> values) const {
  std::optional<std::uint32_t> found;
  for_each(pool, values, [&](std::uint32_t row) {
    found = row;
    return false;
  });
  return found;
}

bool Discrimination::passes(std::uint32_t row, std::size_t column, const Pool& pool, Value value) const {
  const auto found = std::ranges::find(columns_, column, &Column::number);
  return found == columns_.end() || found->rows.holds(row, found->axis.locate(pool, value));
}

std::size_t Discrimination::bytes() const {
  std::size_t bytes = 0;
  for (const Column& column : columns_) bytes += column.rows.bytes();
  return bytes;
}

}  // namespace jertl::engine
