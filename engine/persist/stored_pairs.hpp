// Loads the groups of one PairTable from the store.
#pragma once

#include "engine/persist/loader.hpp"
#include "store/disk/catalog.hpp"

namespace jertl::engine {

class StoredPairs : public store::PairBacking {
 public:
  /// `stored` follows the commits. Both outlive it.
  StoredPairs(Loader& loader, const disk::StoredTable& stored) : loader_(loader), stored_(stored) {}

  std::size_t size() override { return stored_.count; }
  std::vector<Value> load_group(int column, Value key) override;
  void load_all(store::FunctionRef<void(Value key, std::span<const Value> members)> take) override;

 private:
  Loader& loader_;
  const disk::StoredTable& stored_;
};

}  // namespace jertl::engine
