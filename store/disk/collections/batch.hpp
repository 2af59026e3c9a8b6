// The changes to one collection, gathered in any order and then sorted. Threads each fill their own, and merge them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "store/disk/collections/record.hpp"

namespace jertl::store::disk {

/// For Layout::identified. Of a put and an erase of one record, the put wins. No record may be put twice.
class RecordBatch {
 public:
  struct Edit {
    std::uint64_t order;
    const char* start;

    /// An erase has no payload.
    Record record() const;
  };

  void put(std::uint64_t order, Bytes identity, Bytes payload);
  void erase(std::uint64_t order, Bytes identity) { put(order, identity, {}); }

  void sort();
  /// Both must be sorted.
  void merge(RecordBatch other);
  std::span<const Edit> edits() const { return edits_; }
  bool empty() const { return edits_.empty(); }

 private:
  void break_ties();

  std::vector<ByteWriter> chunks_;  // never grow, so edits may point into them
  BigVector<Edit> edits_;
};

/// For Layout::bare. Each erase takes away one equal order, if there is one.
class OrderBatch {
 public:
  void insert(std::uint64_t order) { inserted_.push_back(order); }
  void erase(std::uint64_t order) { erased_.push_back(order); }

  /// Also drops each insert and erase that cancel out.
  void sort();
  /// Both must be sorted.
  void merge(OrderBatch other);
  std::span<const std::uint64_t> inserted() const { return inserted_; }
  std::span<const std::uint64_t> erased() const { return erased_; }
  bool empty() const { return inserted_.empty() && erased_.empty(); }

 private:
  void cancel_out();

  BigVector<std::uint64_t> inserted_;
  BigVector<std::uint64_t> erased_;
};

}  // namespace jertl::store::disk
