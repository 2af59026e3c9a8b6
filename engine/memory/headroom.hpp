#pragma once

#include "engine/bridge/names.hpp"

namespace jertl::engine {

/// While one lives, the engine may wrap a value that is at the depth limit in a few arrays of its own.
class Headroom {
 public:
  static constexpr std::size_t kLevels = 4;

  explicit Headroom(Pool& pool) : pool_(pool) { pool.set_max_depth(pool.max_depth() + kLevels); }
  Headroom(const Headroom&) = delete;
  Headroom& operator=(const Headroom&) = delete;
  ~Headroom() { pool_.set_max_depth(pool_.max_depth() - kLevels); }

 private:
  Pool& pool_;
};

}  // namespace jertl::engine
