// Each column's groups are in a collection of their own.
#include "engine/persist/stored_pairs.hpp"

#include "engine/persist/groups.hpp"

namespace jertl::engine {

std::vector<Value> StoredPairs::load_group(int column, Value key) {
  std::vector<Value> members;
  const Address address = loader_.writer.address_of(key);
  read_parts(loader_.snapshot(), groups_of(stored_, column), address, 0, [&](const disk::Record& part) {
    loader_.count(part);
    loader_.reader.part(part, members);
    return true;
  });
  return members;
}

void StoredPairs::load_all(store::FunctionRef<void(Value key, std::span<const Value> members)> take) {
  std::vector<Value> members;
  std::size_t count = 0;
  read_groups(loader_.snapshot(), stored_.primary, [&](std::span<const disk::Record> parts) {
    Value key;
    members.clear();
    for (const disk::Record& part : parts) {
      loader_.count(part);
      key = loader_.reader.part(part, members);
    }
    count += members.size();
    take(key, members);
  });
  disk::require_sound(count == stored_.count, "a table has the wrong number of facts");
}

}  // namespace jertl::engine
