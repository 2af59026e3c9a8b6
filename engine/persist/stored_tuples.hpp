// Loads the groups of one TupleTable from the store.
#pragma once

#include <memory>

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

  /// Call when the table is reset, or its encoding changes.
  void forget() { codec_.reset(); }

 private:
  TableCodec& codec();
  /// Gives the number of its tuples.
  std::size_t read(const disk::Record& part, unsigned column, store::TupleVisitor take);

  Loader& loader_;
  const disk::StoredTable& stored_;
  std::unique_ptr<TableCodec> codec_;
  std::vector<Value> members_;
};

}  // namespace jertl::engine
