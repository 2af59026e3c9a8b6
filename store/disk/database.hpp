// A store on disk, which any number of processes and threads may share.
#pragma once

#include <memory>
#include <string>

#include "store/base/budget.hpp"
#include "store/disk/block_writer.hpp"
#include "store/disk/folder.hpp"
#include "store/disk/snapshot.hpp"

namespace jertl::store::disk {

/// One thread at a time may use each object. Every failure is a StoreFault, and leaves the store as it was.
class Database {
 public:
  enum class IfMissing : std::uint8_t { refuse, make };

  /// A missing store is made by its first commit. Until then it reads as empty.
  Database(const std::string& folder, IfMissing if_missing);

  /// Waits for no writer, except through a read-only mount. There it waits as `budget` allows, and they then wait for
  /// it.
  Snapshot read(const Budget& budget = Budget());
  /// Copies the last commit of a store that exists to `folder`, which must hold none. It waits as read() does.
  void copy_to(const std::string& folder, const Budget& budget);

 private:
  friend class Transaction;

  /// Opens the file that the folder holds now. False when there is none.
  bool connect();

  std::string folder_;
  IfMissing if_missing_;
  std::shared_ptr<Environment> environment_;
};

/// Keeps other writers out while it lives. Ending it without commit() changes nothing.
class Transaction {
 public:
  /// Waits for other writers for as long as `budget` allows.
  Transaction(Database& database, const Budget& budget);

  /// The last commit.
  Snapshot& snapshot() { return snapshot_; }
  /// Puts all that `write` does on disk, or nothing. `write` must put some block, and may be called more than once
  /// unless it makes the store. The transaction is of no more use afterwards.
  Version commit(const Budget& budget, FunctionRef<void(BlockWriter&)> write);

 private:
  Snapshot take_snapshot();

  Database& database_;
  WriteLock lock_;
  Snapshot snapshot_;
};

}  // namespace jertl::store::disk
