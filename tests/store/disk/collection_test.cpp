// Collections against a map and a multiset, through seeded histories of batches.
#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "store/disk/collections/radix_sort.hpp"
#include "tests/store/disk/scratch_store.hpp"

namespace jertl::store::disk::testing {
namespace {

/// Half of them collide with others, and some lie at the ends of the range.
std::uint64_t random_order(std::mt19937_64& random) {
  const std::uint64_t near = random() % 40;
  switch (random() % 4) {
    case 0: return near;
    case 1: return kLastOrder - near;
    default: return stable_hash(std::to_string(random() % 3000));
  }
}

Records random_change(std::mt19937_64& random, const Records& model) {
  Records change;
  const std::uint64_t erased_in_hundred = std::array{0, 2, 30, 97, 100}.at(random() % 5);
  for (const auto& record : model) {
    if (random() % 100 < erased_in_hundred) change[record.first] = "";
  }
  for (std::uint64_t left = std::array{0, 1, 20, 1500}.at(random() % 4); left > 0; --left) {
    const std::size_t size = random() % 200 == 0 ? random() % 20'000 : random() % 400;
    change[{random_order(random), std::to_string(random() % 5)}] = std::string(size, static_cast<char>(random()));
  }
  return change;
}

}  // namespace

TEST_CASE("A collection holds what a map holds after the same changes, colliding orders included") {
  std::mt19937_64 random(GENERATE(1, 2, 3));
  const ScratchFolder scratch;
  Database database(scratch / "db", Database::IfMissing::make);
  Records model;
  Budget budget;
  for (int step = 0; step < 40; ++step) {
    const Records change = random_change(random, model);
    commit_records(database, change);
    mirror(change, model);

    Snapshot snapshot = database.read();
    check_blocks(snapshot, budget);
    REQUIRE((records_in(snapshot) == model));
    const auto [low, high] = std::minmax({random_order(random) / 2, random_order(random) / 2});
    REQUIRE(
        (records_in(snapshot, low, high) == Records(model.lower_bound({low, ""}), model.lower_bound({high + 1, ""}))));
  }
}

TEST_CASE("A bare collection holds what a multiset holds after the same changes") {
  std::mt19937_64 random(4);
  const ScratchFolder scratch;
  Database database(scratch / "db", Database::IfMissing::make);
  std::multiset<std::uint64_t> model;
  auto id = CollectionId::none;
  const Budget budget;
  for (int step = 0; step < 24; ++step) {
    std::array<OrderBatch, 2> shares;
    for (auto held = model.begin(); held != model.end();) {
      const bool goes = random() % 100 < (step % 4 == 3 ? 95U : 5U);
      if (goes) shares.at(random() % 2).erase(*held);
      held = goes ? model.erase(held) : std::next(held);
    }
    for (std::uint64_t left = random() % 4000; left > 0; --left) {
      shares.at(random() % 2).insert(*model.insert(step == 5 ? 7 : random_order(random)));
    }
    for (OrderBatch& share : shares) share.sort();
    shares[0].merge(std::move(shares[1]));
    {
      Transaction transaction(database, budget);
      Changeset changeset(read_head(transaction.snapshot()));
      changeset.change(id, std::move(shares[0]));
      changeset.commit(transaction, budget);
    }

    std::vector<std::uint64_t> stored;
    Snapshot snapshot = database.read();
    read_all(snapshot, {id, Layout::bare}, [&](const Record& record) { stored.push_back(record.order); });
    REQUIRE(std::ranges::equal(stored, model));
  }
}

TEST_CASE("A put wins over an erase of the same record, from whichever share of the batch") {
  std::array<RecordBatch, 2> shares;
  const std::size_t putter = GENERATE(0, 1);
  shares.at(putter).put(5, "b", "new");
  shares.at(1 - putter).erase(5, "b");
  shares[0].erase(5, "a");
  for (RecordBatch& share : shares) share.sort();
  shares[0].merge(std::move(shares[1]));
  REQUIRE(shares[0].edits().size() == 2);
  CHECK(shares[0].edits()[0].record().identity == "a");
  CHECK(shares[0].edits()[1].record().payload == "new");
}

TEST_CASE("The radix sort sorts orders that share any of their bits") {
  const std::uint64_t mask = GENERATE(kLastOrder, 0x7ULL, 0x3'FFFF'FFFFULL, 0x8000'0000'0000'0001ULL, 0ULL);
  std::mt19937_64 random(5);
  BigVector<std::uint64_t> orders;
  while (orders.size() < 10'000) orders.push_back(random() & mask);
  const std::multiset<std::uint64_t> expected(orders.begin(), orders.end());
  radix_sort(orders, std::identity());
  CHECK(std::ranges::equal(orders, expected));
}

TEST_CASE("A destroyed collection's pages are used again") {
  const ScratchFolder scratch;
  Database database(scratch / "db", Database::IfMissing::make);
  std::vector<std::uintmax_t> sizes;
  const Budget budget;
  for (int round = 0; round < 8; ++round) {
    commit_records(database, numbered(0, 2000, std::string(100, 'x')));
    Transaction transaction(database, budget);
    Changeset changeset(read_head(transaction.snapshot()));
    changeset.erase(only_table(transaction.snapshot()));
    changeset.commit(transaction, budget);
    sizes.push_back(std::filesystem::file_size(scratch / "db/data.mdb"));
  }
  CHECK(records_in(scratch / "db").empty());
  CHECK(sizes.back() <= sizes[2] + sizes[2] / 10);
}

}  // namespace jertl::store::disk::testing
