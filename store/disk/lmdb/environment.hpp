// One LMDB environment: its file, its map, and the growth of that map.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "store/disk/lmdb/file.hpp"

struct MDB_env;
struct MDB_txn;

namespace jertl::store::disk {

inline constexpr std::string_view kDataFile = "data.mdb";
inline constexpr std::string_view kLockFile = "lock.mdb";

/// Thread-safe. Every failure is a StoreFault.
class Environment {
 public:
  /// Aborts an LMDB transaction.
  struct Abort {
    Environment* environment;
    void operator()(MDB_txn* transaction) const;
  };
  using Handle = std::unique_ptr<MDB_txn, Abort>;

  /// The process's one environment for the store in `folder`. A second one would break the first one's locks.
  static std::shared_ptr<Environment> shared(const std::string& folder);
  /// On a new file that nobody else may open while the environment lives, and that the caller must sync.
  /// `folder` is for messages.
  static std::unique_ptr<Environment> draft(const std::string& folder, const std::string& file);

  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment();

  const File& file() const { return file_; }
  /// Whether the folder still holds this file, and this process opened it.
  bool is_current() const;
  /// Whether it is on a read-only mount, where writers know nothing of its transactions.
  bool is_read_only() const;

  Handle begin_reading();
  /// Belongs to the calling thread. Frees the slots of readers that have died.
  Handle begin_writing();
  /// False when the map is full, and nothing was written.
  bool commit(Handle transaction);
  /// Makes the map larger. Waits for the process's transactions to end, so the caller must hold none.
  void grow();
  /// Likewise, unless the file can already grow by `bytes`.
  void make_room(std::size_t bytes);
  /// Writes the file as of one transaction to `copy`, while writers go on.
  void copy_to(const File& copy, const std::string& name);
  /// Throws unless LMDB's `result` is success.
  void check(int result, std::string_view verb);

  /// The last transaction of which every branch and leaf is known to be sound.
  std::atomic<std::size_t> audited = 0;

 private:
  Environment(std::string folder, File file, std::string path, unsigned flags);

  bool is_inherited() const;
  Handle begin(unsigned flags);
  int open(std::size_t map_size);
  void remap(std::size_t least_size);
  void enter();
  void leave();

  std::string folder_;
  File file_;
  FileId file_id_;
  int process_;
  std::string path_;
  unsigned flags_;

  std::mutex mutex_;
  std::condition_variable idle_;
  MDB_env* env_ = nullptr;
  std::size_t map_size_ = 0;
  std::size_t users_ = 0;  // the map may move only while there is none
  bool must_reopen_ = false;
};

}  // namespace jertl::store::disk
