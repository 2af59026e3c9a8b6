// The blocks of a store as of one commit.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "store/disk/codec/bytes.hpp"
#include "store/disk/lmdb/environment.hpp"
#include "store/disk/lmdb/page_audit.hpp"

struct MDB_cursor;

namespace jertl::store::disk {

/// Differs from one commit to the next, whichever process makes it. The default stands for a store not yet made.
struct Version {
  FileId file;
  std::uint64_t commit = 0;

  friend bool operator==(const Version&, const Version&) = default;
};

struct Block {
  BlockKey key;
  Bytes bytes;  // good while the snapshot lives
};

/// What is stored in front of a block's bytes. It covers the key too.
std::uint64_t block_checksum(BlockKey key, Bytes bytes);

/// It keeps old pages from being used again, so it should not live long. One thread at a
/// time may use it. Every failure is a StoreFault.
class Snapshot {
 public:
  /// Of a store not yet made.
  Snapshot() = default;
  /// `lock` keeps writers out, for an environment in which they cannot see their readers.
  explicit Snapshot(std::shared_ptr<Environment> environment, std::unique_ptr<File> lock = {});

  Version version() const { return version_; }
  bool exists() const { return environment_ != nullptr; }

  /// The first block whose key is not less than `key`, once its checksum has passed. There must be one.
  Block seek(BlockKey key);
  PageAudit& audit();

  /// Lets go of the map while it grows. No commit may come before resume().
  void pause();
  void resume();

 private:
  struct CloseCursor {
    void operator()(MDB_cursor* cursor) const;
  };

  std::unique_ptr<File> lock_;
  std::shared_ptr<Environment> environment_;
  Environment::Handle transaction_;
  std::unique_ptr<MDB_cursor, CloseCursor> cursor_;
  Version version_;
  std::array<Meta, kMetaPages> metas_{};
  std::unique_ptr<PageAudit> audit_;
};

}  // namespace jertl::store::disk
