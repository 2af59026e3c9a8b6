// Turns SQLite's values into JSON, and back.
#pragma once

#include <boost/json/value.hpp>
#include <stdexcept>

#include "engine/sqlite/layout.hpp"

namespace jertl::sqlite {

/// A cell has no JSON value. what() goes on from "the column X ...".
class UnreadableCell : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The cell at `place` in the present row. Throws UnreadableCell.
boost::json::value read_cell(const Statement& row, int place, Column::Type type);

// Each binds what a cell must hold in order to be read as `value`, or NULL if none can be, and returns SQLite's status.
// A column of any type may hold blobs, and a blob is read as a string.

int bind_cell(Statement& statement, int parameter, const boost::json::value& value);
int bind_blob_cell(Statement& statement, int parameter, const boost::json::value& value);

}  // namespace jertl::sqlite
