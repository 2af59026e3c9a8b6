// How the keys of objects are written, and which of them a table writes only once.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "store/values/pool.hpp"

namespace jertl::store::disk {

struct ShapeCode {
  std::string keys;   // the object's tag, and its keys sorted
  std::string order;  // in which they print

  friend bool operator==(const ShapeCode&, const ShapeCode&) = default;
};

/// An object that has the keys of one of these is written with its number instead.
using KnownShapes = std::vector<ShapeCode>;

ShapeCode code_of(const Pool& pool, Shape shape);

/// The few shapes that stand most often in `sample`, at any depth.
KnownShapes commonest_shapes(const Pool& pool, std::span<const Value> sample);

}  // namespace jertl::store::disk
