// Writes blocks through LMDB, each after the pages that it will copy have been audited.
#include "store/disk/block_writer.hpp"

#include <lmdb.h>

#include <exception>
#include <utility>

namespace jertl::store::disk {
namespace {

struct MapIsFull : std::exception {};

}  // namespace

void BlockWriter::commit(Environment& environment, Snapshot& before, FunctionRef<void(BlockWriter&)> write) {
  while (!BlockWriter(environment, before).attempt(write)) {
    before.pause();
    environment.grow();
  }
  std::size_t last = before.version().commit;
  environment.audited.compare_exchange_strong(last, last + 1);
}

BlockWriter::BlockWriter(Environment& environment, Snapshot& before)
    : environment_(environment), before_(before), transaction_(environment.begin_writing()) {
  if (mdb_txn_id(transaction_.get()) != before.version().commit + 1) {
    throw StoreFault("the store was written by a program that does not take its lock");
  }
  check(mdb_dbi_open(transaction_.get(), nullptr, 0, &tree_));
}

bool BlockWriter::attempt(FunctionRef<void(BlockWriter&)> write) {
  try {
    write(*this);
  } catch (const MapIsFull&) {
    return false;
  }
  return environment_.commit(std::move(transaction_));
}

void BlockWriter::put(BlockKey key, Bytes bytes) {
  if (before_.exists()) before_.audit().before_change(key);
  auto key_bytes = key.to_bytes();
  MDB_val name{key_bytes.size(), key_bytes.data()};
  MDB_val data{kWordBytes + bytes.size(), nullptr};
  check(mdb_put(transaction_.get(), tree_, &name, &data, MDB_RESERVE));
  const std::uint64_t checksum = boost::endian::native_to_little(block_checksum(key, bytes));
  std::memcpy(data.mv_data, &checksum, kWordBytes);
  std::ranges::copy(bytes, static_cast<char*>(data.mv_data) + kWordBytes);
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
