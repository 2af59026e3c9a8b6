// A table's rows as shapes in the space of its inputs, where those that meet or hold another are found by a search.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lang/tables/box_tree.hpp"
#include "lang/tables/samples.hpp"

namespace jertl::lang {

/// A cell with a guard counts as passing anything.
class RowSpace {
 public:
  /// One sample for each input.
  using Point = std::vector<std::int32_t>;

  explicit RowSpace(const Table& table);

  const Samples& samples(std::size_t input) const { return samples_[input]; }
  const Runs& runs(std::size_t row, std::size_t input) const { return runs_[row * samples_.size() + input]; }
  /// An input that both rows pass; they may be one row.
  std::optional<Point> common_point(std::size_t row, std::size_t other) const;
  /// As an argument of the table, without the inputs that neither row tests.
  std::string json(const Point& point, std::size_t row, std::size_t other) const;

  // These two pass over the earlier rows that have guards.
  /// An earlier row that passes all that `row` does.
  std::optional<std::size_t> earlier_holding(std::size_t row) const;
  /// An earlier row that shares an input with `row`, and whose outputs are written otherwise.
  std::optional<std::size_t> earlier_rival(std::size_t row) const;

  /// Whether `accept` took a row that passes `point` with its sample for `input` changed to some one in `reach`.
  bool find_along(const Point& point, std::size_t input, Run reach, const BoxTree::Accept& accept) const;

 private:
  std::vector<BoxTree::Box> boxes_of(std::size_t row) const;

  const Table& table_;
  std::vector<Samples> samples_;
  std::vector<Runs> runs_;
  std::vector<std::int32_t> outcomes_;  // by row; equal where the outputs are written alike
  /// After the inputs, a box has two more sides: its row, or past the last for one with guards; and its outcome.
  BoxTree tree_;
};

bool has_guards(const Table::Row& row);

}  // namespace jertl::lang
