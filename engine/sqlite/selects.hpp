// The statements that read a table. Each gives all of the layout's columns.
#pragma once

#include "engine/sqlite/layout.hpp"

namespace jertl::sqlite {

/// Has two parameters for each column of the key, and finds at least the rows that hold either.
std::string lookup_sql(const Connection& connection, const Layout& layout);
/// Nothing keeps the keys of a view distinct, so it is sorted to bring equal ones together.
std::string scan_sql(const Layout& layout);

}  // namespace jertl::sqlite
