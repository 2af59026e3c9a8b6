// Changes blocks within one LMDB write transaction.
#pragma once

#include <cstddef>

#include "store/base/budget.hpp"
#include "store/base/function_ref.hpp"
#include "store/disk/snapshot.hpp"

namespace jertl::store::disk {

class BlockWriter {
 public:
  /// A block of at most this many bytes takes one page, and free single pages can always be used again.
  static constexpr std::size_t kOnePageBytes = 4096 - 16 - kWordBytes;

  /// Commits all that `write` does on top of `before`, which must be the last commit, and gives the number of the new
  /// one. When the map is full it grows, and `write` is called again from the start. If there is no commit before, the
  /// environment is a draft: `write` is then called once, and little of what it puts is held in memory.
  static std::uint64_t commit(Environment& environment, Snapshot& before, const Budget& budget,
                              FunctionRef<void(BlockWriter&)> write);

  /// Does not show what this writer has done.
  Snapshot& before() { return before_; }
  /// At most once for each key.
  void put(BlockKey key, Bytes bytes);
  /// The key must be in before(), and not have been put.
  void erase(BlockKey key);

 private:
  BlockWriter(Environment& environment, Snapshot& before, const Budget& budget);
  /// Nothing when the map is full.
  std::optional<std::uint64_t> attempt(FunctionRef<void(BlockWriter&)> write);
  void begin();
  void pause_before(std::size_t bytes);
  void check(int result);

  Environment& environment_;
  Snapshot& before_;
  const Budget& budget_;
  Environment::Handle transaction_;
  unsigned tree_ = 0;
  std::size_t since_pause_ = 0;  // bytes put
};

}  // namespace jertl::store::disk
