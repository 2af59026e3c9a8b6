// Reads blocks through LMDB, each after its pages have been audited.
#include "store/disk/snapshot.hpp"

#include <lmdb.h>

#include <utility>

namespace jertl::store::disk {

std::uint64_t block_checksum(BlockKey key, Bytes bytes) {
  const auto key_bytes = key.to_bytes();
  return stable_hash(bytes, stable_hash({key_bytes.data(), key_bytes.size()}));
}

Snapshot::Snapshot(std::shared_ptr<Environment> environment, std::unique_ptr<File> lock)
    : lock_(std::move(lock)), environment_(std::move(environment)) {
  resume();
}

void Snapshot::CloseCursor::operator()(MDB_cursor* cursor) const { mdb_cursor_close(cursor); }

void Snapshot::pause() {
  cursor_.reset();
  transaction_.reset();
}

void Snapshot::resume() {
  const File& file = environment_->file();
  // Beginning reads the meta pages through the map, so they must be there.
  metas_ = read_metas(file);
  constexpr int kMostTries = 100;
  for (int tries = 0; tries < kMostTries; ++tries) {
    transaction_ = environment_->begin_reading();
    const std::size_t commit = mdb_txn_id(transaction_.get());
    if (metas_.at(commit % kMetaPages).transaction != commit) metas_ = read_metas(file);
    if (metas_.at(commit % kMetaPages).transaction == commit) {
      version_ = {file.id(), commit};
      return;
    }
    transaction_.reset();  // two later commits have overwritten its meta page
  }
  throw_damaged("its last commit cannot be found");
}

PageAudit& Snapshot::audit() {
  if (!audit_) {
    audit_ = std::make_unique<PageAudit>(environment_->file(), metas_.at(version_.commit % kMetaPages),
                                         metas_.at((version_.commit + 1) % kMetaPages));
  }
  return *audit_;
}

Block Snapshot::seek(BlockKey key) {
  if (!transaction_) resume();
  audit().before_seek(key);
  if (!cursor_) {
    MDB_dbi tree = 0;
    MDB_cursor* cursor = nullptr;
    environment_->check(mdb_dbi_open(transaction_.get(), nullptr, 0, &tree), "read");
    environment_->check(mdb_cursor_open(transaction_.get(), tree, &cursor), "read");
    cursor_.reset(cursor);
  }
  auto key_bytes = key.to_bytes();
  MDB_val found{key_bytes.size(), key_bytes.data()};
  MDB_val data{};
  const int result = mdb_cursor_get(cursor_.get(), &found, &data, MDB_SET_RANGE);
  require_sound(result != MDB_NOTFOUND, "a block is missing");
  environment_->check(result, "read");

  ByteReader in({static_cast<const char*>(data.mv_data), data.mv_size});
  const std::uint64_t checksum = in.word();
  const Block block{BlockKey::from_bytes(static_cast<const char*>(found.mv_data)), in.rest()};
  require_sound(checksum == block_checksum(block.key, block.bytes), "a block fails its checksum");
  return block;
}

}  // namespace jertl::store::disk
