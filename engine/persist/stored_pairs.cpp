// Each group is one record, in the collection of its column.
#include "engine/persist/stored_pairs.hpp"

namespace jertl::engine {

std::vector<Value> StoredPairs::load_group(int column, Value key) {
  std::vector<Value> members;
  const Address address = loader_.writer.address_of(key);
  disk::read_one(loader_.snapshot(), column == 0 ? stored_.primary : stored_.turned, address.order, address.identity,
                 [&](const disk::Record& record) {
                   loader_.count(record);
                   loader_.reader.group(record, members);
                 });
  return members;
}

void StoredPairs::load_all(store::FunctionRef<void(Value key, std::span<const Value> members)> take) {
  std::vector<Value> members;
  std::size_t count = 0;
  disk::read_all(loader_.snapshot(), {stored_.primary, disk::Layout::identified}, [&](const disk::Record& record) {
    loader_.count(record);
    const Value key = loader_.reader.group(record, members);
    count += members.size();
    take(key, members);
  });
  disk::require_sound(count == stored_.count, "a table has the wrong number of facts");
}

}  // namespace jertl::engine
