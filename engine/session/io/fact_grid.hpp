// Lays the facts of one kind out in rows and columns, for CSV and for tables.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/session/io/fact_layout.hpp"
#include "store/base/arena.hpp"

namespace jertl::engine {

/// The columns are the key, if keys came with the facts; each key of an object, as first met; and a last one for the
/// facts that are not objects.
class FactGrid {
 public:
  struct Cell {
    store::Value value;  // none() where the fact has nothing, or where `tuple` is set
    const PrintedFact* tuple = nullptr;
  };

  explicit FactGrid(const store::Pool& pool) : pool_(pool) {}

  void add(PrintedFact fact);
  void clear() {
    facts_.clear();
    tuples_ = {};
  }
  std::size_t rows() const { return facts_.size(); }

  /// Settles the columns and returns their names. Objects with more than `most_keys` between them are kept whole.
  std::vector<std::string> arrange(std::size_t most_keys);
  /// Orders the rows by the first column, then by the second, and so on. Missing cells come last. Call after arrange().
  void sort_by_columns();
  /// One cell for each column. They last until the next call.
  const std::vector<Cell>& row(std::size_t index);

 private:
  void find_object_keys();
  store::Value field(const PrintedFact& fact, store::Value key) const;

  const store::Pool& pool_;
  store::BigVector<PrintedFact> facts_;
  store::Arena tuples_;
  std::vector<store::Value> object_keys_;
  bool has_key_column_ = false;
  bool has_value_column_ = false;
  std::vector<Cell> cells_;
};

}  // namespace jertl::engine
