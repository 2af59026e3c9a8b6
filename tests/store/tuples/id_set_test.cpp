// Sets of ids, and their unions, against std::set.
#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "store/tables/ids/accumulator.hpp"

namespace jertl::store {
namespace {

using ModelIds = std::set<Id>;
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
      model.insert(more.begin(), more.end());
      accumulator.add(id_set_of(more).span());
    }
    const ModelIds known = random_ids(dice);
    for (const Id id : known) model.erase(id);
    REQUIRE(members_of(accumulator.take_without(id_set_of(known))) == model);
  }
}

TEST_CASE("Sifting keeps the candidates that a set holds, or those that it lacks") {
  std::mt19937 dice(2);
  for (int trial = 0; trial < 300; ++trial) {
    const ModelIds held = random_ids(dice);
    const ModelIds tried = random_ids(dice);
    const bool keeps_held = trial % 2 == 0;
    std::vector<Id> expected;
    std::ranges::copy_if(tried, std::back_inserter(expected), [&](Id id) { return held.contains(id) == keeps_held; });
    std::vector<Id> ids(tried.begin(), tried.end());
    ids.resize(static_cast<std::size_t>(id_set_of(held).sift(ids, keeps_held, ids.data()) - ids.data()));
    REQUIRE(ids == expected);
  }
}

}  // namespace
}  // namespace jertl::store
