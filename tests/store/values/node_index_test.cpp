#include "store/values/node_index.hpp"

#include <catch2/catch.hpp>
#include <optional>
#include <random>

namespace jertl::store {
namespace {

TEST_CASE("A node index finds just what it holds, also when nearly all of it has one hash") {
  constexpr std::uint32_t kPlaces = 160;
  const std::uint32_t hashes = GENERATE(2, 40, 1'000'000);
  std::mt19937 dice(hashes);
  NodeIndex index;
  CHECK(index.find(7, [](std::uint32_t) { return true; }) == NodeIndex::kAbsent);
  index.reset(kPlaces);
  std::vector<std::optional<std::uint32_t>> held(kPlaces);
  for (unsigned round = 0; round < 5000; ++round) {
    const std::uint32_t place = dice() % kPlaces;
    const std::uint32_t hash = held[place].value_or(static_cast<std::uint32_t>(dice() % hashes) * 0xF1234567U);
    const std::uint32_t found = index.find(hash, [place](std::uint32_t other) { return other == place; });
    REQUIRE(found == (held[place] ? place : NodeIndex::kAbsent));
    if (!held[place]) {
      index.insert(hash, place);
      held[place] = hash;
    } else if (dice() % 4 == 0) {
      index.erase(hash, place);
      held[place].reset();
    }
  }
}

}  // namespace
}  // namespace jertl::store
