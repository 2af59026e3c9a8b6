// Writes blocks through LMDB, each after the pages that it will copy have been audited.
#include "store/disk/block_writer.hpp"

#include <lmdb.h>

#include <exception>
#include <utility>

namespace jertl::store::disk {
namespace {

constexpr std::size_t kBytesBetweenPauses = std::size_t{1} << 20;

struct MapIsFull : std::exception {};

}  // namespace

std::uint64_t BlockWriter::commit(Environment& environment, Snapshot& before, const Budget& budget,
                                  FunctionRef<void(BlockWriter&)> write) {
  for (;; environment.grow()) {
    if (const auto commit = BlockWriter(environment, before, budget).attempt(write)) {
      std::size_t last = before.version().commit;
      environment.audited.compare_exchange_strong(last, *commit);
      return *commit;
    }
    before.pause();
  }
}

BlockWriter::BlockWriter(Environment& environment, Snapshot& before, const Budget& budget)
    : environment_(environment), before_(before), budget_(budget) {
  begin();
  if (before.exists() && mdb_txn_id(transaction_.get()) != before.version().commit + 1) {
    throw StoreFault("the store was written by a program that does not take its lock");
  }
}

void BlockWriter::begin() {
  transaction_ = environment_.begin_writing();
  check(mdb_dbi_open(transaction_.get(), nullptr, 0, &tree_));
}

std::optional<std::uint64_t> BlockWriter::attempt(FunctionRef<void(BlockWriter&)> write) {
  try {
    write(*this);
  } catch (const MapIsFull&) {
    return std::nullopt;
  }
  const std::uint64_t commit = mdb_txn_id(transaction_.get());
  return environment_.commit(std::move(transaction_)) ? std::optional(commit) : std::nullopt;
}

/// Nobody sees a draft, so it is committed in pieces. LMDB then fills the same few pages of memory again and again,
/// and the disk works meanwhile.
void BlockWriter::pause_before(std::size_t bytes) {
  since_pause_ = 0;
  budget_.check();
  if (before_.exists()) return;
  if (!environment_.commit(std::move(transaction_))) throw MapIsFull();
  environment_.file().start_sync();
  environment_.make_room(bytes + 4 * kBytesBetweenPauses);
  begin();
}

void BlockWriter::put(BlockKey key, Bytes bytes) {
  if (since_pause_ + bytes.size() > kBytesBetweenPauses) pause_before(bytes.size());
  since_pause_ += std::max(bytes.size(), kOnePageBytes);
  if (before_.exists()) before_.audit().before_change(key);
  auto key_bytes = key.to_bytes();
  MDB_val name{key_bytes.size(), key_bytes.data()};
  MDB_val data{kWordBytes + bytes.size(), nullptr};
  check(mdb_put(transaction_.get(), tree_, &name, &data, MDB_RESERVE));
  const std::uint64_t checksum = boost::endian::native_to_little(block_checksum(key, bytes));
  std::memcpy(data.mv_data, &checksum, kWordBytes);
  bytes.copy(static_cast<char*>(data.mv_data) + kWordBytes, bytes.size());
}

void BlockWriter::erase(BlockKey key) {
  if (environment_.audited != before_.version().commit) {
    before_.audit().before_rebalancing();
    environment_.audited = before_.version().commit;
  }
  before_.audit().before_change(key);
  auto key_bytes = key.to_bytes();
  MDB_val name{key_bytes.size(), key_bytes.data()};
  check(mdb_del(transaction_.get(), tree_, &name, nullptr));
}

void BlockWriter::check(int result) {
  if (result == MDB_MAP_FULL) throw MapIsFull();
  environment_.check(result, "write");
}

}  // namespace jertl::store::disk
