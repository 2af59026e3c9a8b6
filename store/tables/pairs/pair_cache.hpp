// The groups of a PairTable that are in memory. One that is missing comes from the other column's, or the backing.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "store/tables/ids/groups.hpp"
#include "store/tables/pairs/pair_backing.hpp"
#include "store/tables/pairs/pair_history.hpp"

namespace jertl::store {

/// Every group that it holds is up to date. Without a backing, it holds all the groups of at least one column.
class PairCache {
 public:
  /// `uncommitted` is how the pairs differ from the backing's, and outlives the cache.
  explicit PairCache(const PairHistory& uncommitted) : uncommitted_(uncommitted) { drop(0); }

  std::size_t size() const { return size_; }
  std::size_t distinct(int column) const;
  Domain& domain() { return domain_; }
  /// kNoId only if no pair has this value.
  Id find(Value value) { return is_whole() ? domain_.find(value) : domain_.add(value); }

  /// The column whose groups cost the least to get.
  int ready_column() const { return sides_[1].whole && !sides_[0].whole ? 1 : 0; }
  /// Loading another group may move this one.
  const IdSet& group(int column, Id key);
  const GroupArray& groups(int column);
  bool contains(IdPair pair);

  /// Adds a pair that contains() has found absent, or removes one that it has found present.
  void set(IdPair pair, bool present);
  /// Holds these pairs from now on, and no others.
  void assign(int column, GroupArray groups);
  /// Takes back all that is uncommitted.
  void undo();

  void attach(PairBacking& backing) { backing_ = &backing; }
  void forget();
  /// Lets go of values that no pair has, if they may be many. Nothing may be uncommitted.
  void tidy();
  std::size_t bytes() const;

 private:
  struct Side {
    GroupArray groups;
    bool whole = false;
    std::vector<bool> loaded;  // by key, while not whole
    std::size_t occupied = 0;
    std::size_t set_bytes = 0;

    bool holds(Id key) const { return whole || (key < loaded.size() && loaded[key]); }
    void change(Id key, FunctionRef<void(IdSet&)> edit);
    void put(Id key, IdSet members);
  };

  bool is_whole() const { return sides_[0].whole || sides_[1].whole; }
  void drop(std::size_t stored_size);
  void load(int column, Id key, std::span<const Value> stored);
  void load_all();
  void fill_from_other_side(int column);
  void compact();

  const PairHistory& uncommitted_;
  PairBacking* backing_ = nullptr;
  Domain domain_;
  std::array<Side, 2> sides_;
  std::size_t size_ = 0;
  std::size_t tidy_domain_size_ = 0;
  IdSet no_members_;
};

}  // namespace jertl::store
