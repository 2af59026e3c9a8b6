// IdSet and the operations on groups of them, against std::set.
#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "store/tables/ids/accumulator.hpp"
#include "store/tables/ids/groups.hpp"

namespace jertl::store {
namespace {

using ModelIds = std::set<Id>;
using ModelIdPairs = std::set<std::pair<Id, Id>>;
constexpr Id kIdCount = 20'000;

ModelIds members_of(const IdSet& set) {
  std::vector<Id> ids;
  set.for_each([&](Id id) { ids.push_back(id); });
  REQUIRE(ids.size() == set.size());
  REQUIRE(std::ranges::is_sorted(ids));
  return {ids.begin(), ids.end()};
}

/// Few or many ids, close together or far apart, anywhere in the domain.
ModelIds random_ids(std::mt19937& dice) {
  const Id spread = std::array<Id, 4>{8, 200, 2000, kIdCount}[dice() % 4];
  const Id first = dice() % (kIdCount - spread + 1);
  ModelIds ids;
  for (Id count = std::array<Id, 5>{0, 2, 5, 40, 400}[dice() % 5]; count > 0; --count)
    ids.insert(first + dice() % spread);
  return ids;
}

IdSet id_set_of(const ModelIds& ids) { return IdSet::from_sorted(std::vector<Id>(ids.begin(), ids.end())); }

ModelIdPairs id_pairs_of(GroupSpan groups, int column) {
  ModelIdPairs pairs;
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const Id key = groups.key(index);
    groups.members(index).for_each([&](Id id) { pairs.insert(column == 0 ? std::pair(key, id) : std::pair(id, key)); });
  }
  return pairs;
}

TEST_CASE("An id set agrees with an ordered set through any changes") {
  std::mt19937 dice(GENERATE(range(0U, 20U)));
  IdSet set;
  ModelIds model;
  for (int step = 0; step < 40; ++step) {
    const ModelIds others = dice() % 4 == 0 ? model : random_ids(dice);
    const auto action = dice() % 4;
    if (action == 0) set.insert_all(id_set_of(others));
    if (action == 1) set = set.without(id_set_of(others));
    bool told_truth = true;
    for (const Id id : others) {
      const bool changed = action % 2 == 0 ? model.insert(id).second : model.erase(id) == 1;
      if (action >= 2) told_truth &= changed == (action == 2 ? set.insert(id) : set.erase(id));
    }
    REQUIRE(told_truth);
    REQUIRE(members_of(set) == model);
  }
}

TEST_CASE("An id set gives back its memory as it empties") {
  IdSet set;
  for (Id id = 0; id < kIdCount; ++id) set.insert(id);
  CHECK(set.bytes() < kIdCount / 4);
  for (Id id = 1; id < kIdCount; ++id) set.erase(id);
  CHECK(set.bytes() <= 32);
}

TEST_CASE("An accumulator gives the union of its sets less what is known, and is then empty") {
  std::mt19937 dice(1);
  Accumulator accumulator(kIdCount);
  for (int trial = 0; trial < 300; ++trial) {
    ModelIds model;
    for (auto count = dice() % 4; count > 0; --count) {
      const ModelIds more = random_ids(dice);
      const std::size_t known = model.size();
      model.insert(more.begin(), more.end());
      std::vector<Id> fresh;
      if (trial % 2 == 0) {
        accumulator.add(id_set_of(more));
      } else {
        accumulator.add(id_set_of(more), fresh);
        REQUIRE(fresh.size() == model.size() - known);
      }
    }
    const ModelIds known = random_ids(dice);
    for (const Id id : known) model.erase(id);
    REQUIRE(members_of(accumulator.take_without(id_set_of(known))) == model);
  }
}

TEST_CASE("Grouping and transposing keep every pair, however dense") {
  const auto [id_count, pair_count] =
      GENERATE(table<Id, std::size_t>({{1, 0}, {5000, 60}, {900, 3000}, {700, 20'000}}));
  std::mt19937 dice(2);
  std::vector<Id> flat;
  ModelIdPairs model;
  for (std::size_t count = 0; count < pair_count; ++count) {
    const Id first = dice() % (1 + dice() % id_count);
    const Id second = dice() % id_count;
    flat.insert(flat.end(), {first, second});
    model.emplace(first, second);
  }
  const GroupList groups = group_pairs(flat, 0, id_count);
  CHECK(id_pairs_of(groups, 0) == model);
  CHECK(id_pairs_of(transpose(groups, id_count), 1) == model);
}

}  // namespace
}  // namespace jertl::store
