// Loads the groups of one TupleTable from the store.
#pragma once

#include "engine/persist/loader.hpp"
#include "store/disk/catalog.hpp"
#include "store/tables/tuples/tuple_table.hpp"

namespace jertl::engine {

class StoredTuples : public store::TupleBacking {
 public:
  /// `stored` follows the commits. Both outlive it.
  StoredTuples(Loader& loader, const disk::StoredTable& stored) : loader_(loader), stored_(stored) {}

  std::size_t size() override { return stored_.count; }
  store::Columns columns() override;
  void load(unsigned column, Value key, store::TupleVisitor take) override;
  void load_all(store::TupleVisitor take) override;

 private:
  /// Gives the number of its tuples.
  std::size_t read(const disk::Record& part, unsigned column, store::TupleVisitor take);

  Loader& loader_;
  const disk::StoredTable& stored_;
  std::vector<Value> members_;
};

}  // namespace jertl::engine
