// The discrimination index: of many rows that test a few columns, it finds those that some values pass.
//
// Each column turns its value into a bitmap of rows, and the bitmaps are ANDed, led by the shortest. So a lookup costs
// a search for each column, and then at most a word for every 64 rows; where one column is selective, far less. Memory
// grows with the rows times the columns, so rows that share no columns belong in separate indexes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/eval/discrimination/axis.hpp"
#include "engine/eval/discrimination/stabbing.hpp"
#include "store/base/function_ref.hpp"

namespace jertl::engine {

/// Constant once made. It holds nothing of a pool, so threads and sessions may share it.
class Discrimination {
 public:
  struct Test {
    std::size_t column;
    ValueSet passing;
  };
  /// A row passes when all its tests do, of which a column may have several or none.
  using Row = std::vector<Test>;

  Discrimination() = default;
  explicit Discrimination(std::span<const Row> rows);

  /// Calls `visit` with the number of each row that passes, in order, until that gives false; and then gives false too.
  /// `values` are by column, and none() fails every test. `visit` may use the index and change the pool.
  bool for_each(const Pool& pool, std::span<const Value> values, store::FunctionRef<bool(std::uint32_t)> visit) const;
  std::optional<std::uint32_t> first(const Pool& pool, std::span<const Value> values) const;
  /// Whether `value` passes the tests that one row has for one column.
  bool passes(std::uint32_t row, std::size_t column, const Pool& pool, Value value) const;

  /// What its bitmaps and borders take.
  std::size_t bytes() const;

 private:
  struct Column {
    std::size_t number;
    Axis axis;
    Stabbing rows;
  };

  void add_column(std::size_t number, std::span<const Row> rows);

  std::uint32_t rows_ = 0;
  std::vector<Column> columns_;  // those that some row tests
};

}  // namespace jertl::engine
