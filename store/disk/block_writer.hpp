// Changes blocks within one LMDB write transaction.
#pragma once

#include <cstddef>

#include "store/disk/snapshot.hpp"
#include "store/function_ref.hpp"

namespace jertl::store::disk {

class BlockWriter {
 public:
  /// A block of at most this many bytes takes one page, and free single pages can always be used again.
  static constexpr std::size_t kOnePageBytes = 4096 - 16 - kWordBytes;

  /// Commits all that `write` does on top of `before`, which must be the last commit. When the map is full it grows,
  /// and `write` is called again from the start.
  static void commit(Environment& environment, Snapshot& before, FunctionRef<void(BlockWriter&)> write);

  /// Does not show what this writer has done.
  Snapshot& before() { return before_; }
  /// At most once for each key.
  void put(BlockKey key, Bytes bytes);
  /// The key must be in before(), and not have been put.
  void erase(BlockKey key);

 private:
  BlockWriter(Environment& environment, Snapshot& before);
  bool attempt(FunctionRef<void(BlockWriter&)> write);
  void check(int result);

  Environment& environment_;
  Snapshot& before_;
  Environment::Handle transaction_;
  unsigned tree_ = 0;
};

}  // namespace jertl::store::disk
