// Groupings and tables of tuples, against std::set.
#include "store/tables/tuples/tuple_table.hpp"

#include <catch2/catch.hpp>
#include <random>
#include <set>

#include "store/values/pool.hpp"

namespace jertl::store {
namespace {

using Tuple = std::vector<Id>;
using Model = std::set<Tuple>;

Tuple random_tuple(unsigned width, Id limit, std::mt19937& dice) {
  Tuple tuple(width);
  for (Id& id : tuple) id = dice() % limit;
  return tuple;
}

/// A column that the layout lacks is 0.
Model tuples_in(const Grouping& groups, unsigned width) {
  Model found;
  Tuple tuple(width);
  for (Grouping::Group group = 0; group < groups.groups(); ++group) {
    place_columns(groups.layout().key, groups.key(group), tuple.data());
    groups.members(group).for_each([&](Id id) {
      tuple[groups.layout().member] = id;
      found.insert(tuple);
    });
  }
  REQUIRE(found.size() == groups.count());
  return found;
}

TEST_CASE("Any layout holds every tuple, however dense, in one order on any number of threads") {
  const auto [width, limit, count] =
      GENERATE(table<unsigned, Id, int>({{2, 5000, 600}, {2, 300, 40'000}, {3, 12, 900}, {4, 5, 300}}));
  std::mt19937 dice(1);
  Tuple rows;
  for (int row = 0; row < count; ++row) std::ranges::copy(random_tuple(width, limit, dice), std::back_inserter(rows));
  Tuples tuples = Tuples::from_rows(width, rows);
  ThreadPool threads(3);
  for (int trial = 0; trial < (width == 2 ? 3 : 20); ++trial) {
    const unsigned member = trial == 0 ? 0 : dice() % width;
    const Layout layout{
        (trial == 0 ? all_columns(width) : static_cast<Columns>(dice()) & all_columns(width)) & ~column_bit(member),
        member};
    Model model;
    for (std::size_t at = 0; at < rows.size(); at += width) {
      Tuple tuple(width);
      for_each_column(layout.columns(), [&](unsigned column) { tuple[column] = rows[at + column]; });
      model.insert(tuple);
    }
    const Grouping shared = tuples.whole().regrouped(layout, &threads);
    const Grouping alone = tuples.whole().regrouped(layout, nullptr);
    REQUIRE((tuples_in(shared, width) == model));
    REQUIRE(std::ranges::equal(std::span(shared.key(0), shared.groups() * shared.key_width()),
                               std::span(alone.key(0), alone.groups() * alone.key_width())));
  }
}

std::vector<Value> values_of(const Tuple& tuple) {
  std::vector<Value> values;
  for (const Id id : tuple) values.push_back(Value::small(id));
  return values;
}

template <class Search>
Model gather(unsigned width, Search search) {
  Model found;
  search([&](const Value* values) {
    Tuple tuple;
    for (const Value value : std::span(values, width)) tuple.push_back(static_cast<Id>(value.small()));
    REQUIRE(found.insert(tuple).second);
    return true;
  });
  return found;
}

Model difference(const Model& all, const Model& taken) {
  Model rest;
  std::ranges::set_difference(all, taken, std::inserter(rest, rest.end()));
  return rest;
}

class ModelBacking : public TupleBacking {
 public:
  explicit ModelBacking(const Model& committed) : committed_(committed) {}

  std::size_t size() override { return committed_.size(); }
  Columns columns() override { return 0b11; }
  void load(unsigned column, Value key, TupleVisitor take) override {
    for (const Tuple& tuple : committed_) {
      if (Value::small(tuple[column]) == key) take(values_of(tuple).data());
    }
  }
  void load_all(TupleVisitor take) override {
    for (const Tuple& tuple : committed_) take(values_of(tuple).data());
  }

 private:
  const Model& committed_;
};

TEST_CASE("A table of tuples knows its past through any changes, also as a cache") {
  constexpr Id kLimit = 5;
  const unsigned width = GENERATE(1, 2, 3);
  const bool is_cache = GENERATE(false, true);
  std::mt19937 dice(width);
  Domain domain;
  TupleTable table(domain, width);
  Model now;
  Model before;
  Model committed;
  ModelBacking backing(committed);
  if (is_cache) table.attach(backing);
  for (int turn = 0; turn < 1000; ++turn) {
    const Tuple tuple = random_tuple(width, kLimit, dice);
    if (const auto die = dice() % 100; die < 45) {
      REQUIRE(table.insert(values_of(tuple).data()) == now.insert(tuple).second);
    } else if (die < 75) {
      REQUIRE(table.erase(values_of(tuple).data()) == (now.erase(tuple) == 1));
    } else if (die < 78) {
      std::erase_if(now, [&](const Tuple&) { return dice() % 3 == 0; });
      now.insert(tuple);
      std::vector<Value> rows;
      for (const Tuple& kept : now) std::ranges::copy(values_of(kept), std::back_inserter(rows));
      table.replace(Tuples::from_rows(width, domain.add_rows(rows, width)));
    } else if (die < 88) {
      table.end_step();
      before = now;
    } else if (die < 96) {
      table.commit();
      committed = before = now;
      if (is_cache) table.forget();
      Accumulator used(domain.size());
      table.mark(used);
      domain.retain([&](Id id) { return used.contains(id); });
    } else {
      table.rollback();
      now = before = committed;
    }

    const auto some = static_cast<Columns>(dice());
    const Columns known = (some | static_cast<Columns>(dice())) & all_columns(width);
    const Moment moment = dice() % 2 == 0 ? Moment::now : Moment::before;
    Model expected = moment == Moment::now ? now : before;
    REQUIRE(table.size(moment) == expected.size());
    for_each_column(known, [&](unsigned column) {
      std::erase_if(expected, [&](const Tuple& other) { return other[column] != tuple[column]; });
    });
    REQUIRE(gather(width, [&](auto visit) { table.for_each(known, values_of(tuple).data(), moment, visit); }) ==
            expected);
    const auto since = turn % 2 == 0 ? TupleTable::Since::step : TupleTable::Since::commit;
    const Model& then = turn % 2 == 0 ? before : committed;
    REQUIRE(gather(width, [&](auto visit) { table.for_each_added(since, visit); }) == difference(now, then));
    REQUIRE(gather(width, [&](auto visit) { table.for_each_removed(since, visit); }) == difference(then, now));
  }
}

TEST_CASE("Tuples are listed in the order of their values, not of their ids") {
  Pool pool;
  Domain domain;
  TupleTable table(domain, 2);
  for (const char* first : {"b", "a"}) {
    for (const Value second : {pool.string("x"), Value::small(7), Value::null()})
      table.insert(std::array{pool.string(first), second}.data());
  }
  std::vector<Value> listed;
  table.for_each_sorted(pool, [&](const Value* tuple) {
    listed.push_back(pool.array({tuple, 2}));
    return true;
  });
  CHECK(listed.size() == 6);
  CHECK(std::ranges::is_sorted(listed, [&](Value one, Value other) { return pool.compare(one, other) < 0; }));
}

TEST_CASE("A thread pool runs each task once, and throws what the earliest failure threw") {
  ThreadPool threads(3);
  std::vector<int> runs(200);
  threads.run(runs.size(), [&](std::size_t index, unsigned) { ++runs[index]; });
  CHECK(std::ranges::count(runs, 1) == 200);
  const auto fail_from_ten = [](std::size_t index, unsigned) {
    if (index >= 10) throw std::runtime_error(std::to_string(index));
  };
  CHECK_THROWS_WITH(threads.run(100, fail_from_ten), "10");
}

}  // namespace
}  // namespace jertl::store
