// Each column's groups are in a collection of their own.
#include "engine/persist/stored_tuples.hpp"

#include "engine/persist/groups.hpp"
#include "store/disk/damage.hpp"

namespace jertl::engine {

TableCodec& StoredTuples::codec() {
  if (!codec_) codec_ = std::make_unique<TableCodec>(loader_, stored_);
  return *codec_;
}

store::Columns StoredTuples::columns() { return stored_columns(stored_); }

std::size_t StoredTuples::read(const disk::Record& part, unsigned column, store::TupleVisitor take) {
  const GroupedBy layout{stored_.width(), column};
  loader_.count(part);
  members_.clear();
  const Value key = codec().reader.part(part, members_);
  layout.for_each_tuple(key, members_, take);
  return members_.size() / layout.member_width();
}

void StoredTuples::load(unsigned column, Value key, store::TupleVisitor take) {
  const Address address = codec().writer.address_of(key);
  read_parts(loader_.snapshot(), stored_.groups_of(column), address, 0, [&](const disk::Record& part) {
    read(part, column, take);
    return true;
  });
}

void StoredTuples::load_all(store::TupleVisitor take) {
  std::size_t count = 0;
  disk::read_all(loader_.snapshot(), {stored_.primary, disk::Layout::identified},
                 [&](const disk::Record& part) { count += read(part, 0, take); });
  disk::require_sound(count == stored_.count, "a table has the wrong number of facts");
}

}  // namespace jertl::engine
