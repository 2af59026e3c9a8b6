// The folder that a store lives in: what it may hold, who may write to it, and how its file first appears.
#pragma once

#include <optional>
#include <string>

#include "store/base/function_ref.hpp"
#include "store/disk/lmdb/file.hpp"

namespace jertl::store {
class Budget;
}

namespace jertl::store::disk {

/// False for a folder that is missing or as good as empty. Throws StoreFault for one that holds something else.
bool holds_store(const std::string& folder);
/// Throws StoreFault if it holds one.
void refuse_existing_store(const std::string& folder);

/// Waits for the writer, for as long as `budget` allows, and keeps the next one waiting while the result lives.
File hold_off_writers(const std::string& folder, const Budget& budget);

/// The right to write a store, which one holder has at a time, in all processes. LMDB's own lock will not do: it
/// cannot be waited for with a timeout, and is lost while the map grows.
class WriteLock {
 public:
  /// Makes the folder if it is missing, and waits its turn for as long as `budget` allows.
  WriteLock(std::string folder, const Budget& budget);
  WriteLock(const WriteLock&) = delete;
  WriteLock& operator=(const WriteLock&) = delete;
  /// Removes a folder that it made, if that is still empty.
  ~WriteLock();

  /// Has `fill` write and sync the file at the path given, which then becomes the store in one step.
  void install(FunctionRef<void(const std::string& draft)> fill);

 private:
  bool try_to_take(const Budget& budget);

  std::string folder_;
  bool made_folder_ = false;
  std::optional<File> lock_;
};

}  // namespace jertl::store::disk
