// The rows of a table by the values at some paths.
//
// Rows with one hash form a doubly linked chain, the newest first: removal costs nothing to find, and the agenda can
// stop in the middle of a chain and go on later. A chain may hold rows that only share the hash, so every user checks
// the rows that it is given.
#pragma once

#include <memory>
#include <vector>

#include "store/base/prefetch.hpp"
#include "store/tables/hash_slots.hpp"
#include "store/tables/path.hpp"

namespace jertl::store {

class HashIndex {
 public:
  /// A place in a chain. Once its row is removed it still leads on, until the transaction ends.
  using Entry = std::uint32_t;
  static constexpr Entry kEnd = HashSlots::kAbsent;

  /// At most one of the paths may branch. With no paths, all rows are in one chain.
  HashIndex(Pool& pool, std::vector<Path> paths);

  const std::vector<Path>& paths() const { return paths_; }
  std::size_t chains() const { return heads_.size(); }
  std::size_t entries() const { return linked_; }
  std::size_t bytes() const;

  /// `keys` are index_key()s, one for each path.
  Entry first(std::span<const Value> keys) {
    const auto* head = heads_.find(hash_of(keys));
    return head != nullptr ? head->number : kEnd;
  }
  void prefetch(std::span<const Value> keys) const { heads_.prefetch(hash_of(keys)); }
  void prefetch(Entry entry) const { store::prefetch(&links_[entry]); }
  Entry next(Entry entry) const { return links_[entry].next; }
  /// Not for an entry whose row is removed.
  Entry previous(Entry entry) const { return links_[entry].previous; }
  RowId row(Entry entry) const { return branches_ ? owners_[entry].row : entry; }

  void insert(RowId id, std::span<const Row> rows);
  void erase(RowId id);
  /// Puts the chain for `keys` newest first, if loading or undoing has upset it.
  void order_by_recency(std::span<const Value> keys, std::span<const Row> rows);
  /// Lets the entries of removed rows be used again.
  void end_transaction();
  void clear();

  /// Whether it is keyed by words that no fact holds, which a collection of the pool may free.
  bool fragile() const { return !made_keys_.empty(); }
  /// Those words, and some that it no longer needs.
  std::span<const Value> made_keys() const { return made_keys_; }

  /// All that it knows of the rows. See BigBlock::share().
  struct Content;
  /// Only between transactions.
  std::shared_ptr<Content> share();
  /// Takes the chains of an index by the same paths over the same rows.
  void adopt(Content& content);
  /// Call before insert() or erase(), if it has shared or adopted.
  void unshare();

 private:
  static constexpr Entry kUnlinked = kEnd - 1;

  struct Link {
    Entry next = kEnd;
    Entry previous = kUnlinked;
    std::uint32_t hash = 0;
  };
  /// Where no path branches, a row's one entry is its own number and it needs no Owner.
  struct Owner {
    RowId row;
    Entry sibling;
  };

  Value key_of(Value value);
  void hash_row(const Row& row);
  Entry new_entry(RowId id);
  void link(Entry entry, std::uint32_t hash, std::span<const Row> rows);
  void unlink(Entry entry);

  Pool& pool_;
  std::vector<Path> paths_;
  bool branches_;
  std::vector<Value> made_keys_;
  HashSlots heads_;
  BigVector<Link> links_;
  BigVector<Owner> owners_;
  BigVector<Entry> first_of_row_;
  BigVector<Entry> retired_, free_;
  std::size_t linked_ = 0;
  HashSlots disordered_;  // the hashes of chains that are not newest first
  std::vector<std::uint32_t> hashes_;
  std::vector<Value> found_;
};

}  // namespace jertl::store
