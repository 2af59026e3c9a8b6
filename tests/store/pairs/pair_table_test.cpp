// PairTable against three plain sets: as it is, as the step found it, and as the transaction found it.
#include "store/tables/pairs/pair_table.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <random>
#include <set>

#include "store/tables/ids/groups.hpp"
#include "store/values/pool.hpp"

namespace jertl::store {
namespace {

using NumberPair = std::array<std::int64_t, 2>;
using NumberPairs = std::set<NumberPair>;
using Since = PairTable::Since;

/// Keeps each column's groups apart, as the store does, so that a group written wrongly is read back wrongly.
struct MapBacking : PairBacking {
  std::size_t size() override {
    std::size_t count = 0;
    for (const auto& group : groups[0]) count += group.second.size();
    return count;
  }
  std::vector<Value> load_group(int column, Value key) override {
    ++loads;
    return groups[column][key.small()];
  }
  void load_all(FunctionRef<void(Value, std::span<const Value>)> take) override {
    loads += groups[0].size();
    for (const auto& [key, members] : groups[0]) take(Value::small(key), members);
  }
  void write(const PairTable& table) {
    for (const int column : {0, 1}) {
      table.for_each_changed_group(column, [&](Id key, const IdSet& members) {
        std::vector<Value>& stored = groups[column][table.domain().value(key).small()];
        stored.clear();
        members.for_each([&](Id id) { stored.push_back(table.domain().value(id)); });
      });
    }
  }

  std::array<std::map<std::int64_t, std::vector<Value>>, 2> groups;
  std::size_t loads = 0;
};

template <class Walk>
NumberPairs visited_by(Walk walk) {
  NumberPairs pairs;
  bool repeated = false;
  walk([&](Value first, Value second) {
    repeated |= !pairs.insert({first.small(), second.small()}).second;
    return true;
  });
  REQUIRE_FALSE(repeated);
  return pairs;
}

NumberPairs pairs_but(NumberPairs pairs, const NumberPairs& others) {
  for (const NumberPair& pair : others) pairs.erase(pair);
  return pairs;
}

class TableTrial {
 public:
  explicit TableTrial(unsigned seed) : dice_(seed), range_(seed % 3 == 0 ? 6 : 40), is_backed_(seed % 2 == 0) {
    if (is_backed_) table_.attach(backing_);
  }

  void act() {
    switch (dice_() % 16) {
      case 0: table_.end_step(), before_ = now_; break;
      case 1:
      case 2: commit(); break;
      case 3: table_.rollback(), before_ = now_ = committed_; break;
      case 4: replace(); break;
      case 5: check_whole(); break;
      case 6: check_changes(Since::step, before_), check_changes(Since::commit, committed_); break;
      case 7:
      case 8:
      case 9: check_group(); break;
      default: change();
    }
    REQUIRE(table_.size() == now_.size());
    REQUIRE(table_.size(Moment::before) == before_.size());
  }

 private:
  std::int64_t number() { return static_cast<std::int64_t>(dice_() % range_); }

  void change() {
    const NumberPair pair{number(), number()};
    const Value first = Value::small(pair[0]);
    const Value second = Value::small(pair[1]);
    if (dice_() % 2 == 0) {
      REQUIRE(table_.insert(first, second) == now_.insert(pair).second);
    } else {
      REQUIRE(table_.erase(first, second) == (now_.erase(pair) == 1));
    }
    REQUIRE(table_.contains(first, second) == now_.contains(pair));
    REQUIRE(table_.contains(first, second, Moment::before) == before_.contains(pair));
  }

  void commit() {
    if (is_backed_) backing_.write(table_);
    table_.commit();
    committed_ = before_ = now_;
    if (dice_() % 2 == 0) table_.forget();
  }

  void replace() {
    NumberPairs next = dice_() % 2 == 0 ? now_ : NumberPairs();
    for (auto count = dice_() % 3 * range_ * range_ / 4; count > 0; --count) next.insert({number(), number()});
    Domain domain = dice_() % 2 == 0 ? table_.domain() : Domain();
    std::vector<Id> ids;
    for (const NumberPair& pair : next) {
      for (const std::int64_t value : pair) ids.push_back(domain.add(Value::small(value)));
    }
    const int column = static_cast<int>(dice_() % 2);
    GroupArray groups = to_array(group_pairs(ids, column, domain.size()), domain.size());
    const bool changed = table_.replace(domain, column, std::move(groups));
    REQUIRE(changed == (next != now_));
    now_ = next;
  }

  void check_whole() {
    REQUIRE(visited_by([&](auto visit) { table_.for_each(Moment::now, visit); }) == now_);
    REQUIRE(visited_by([&](auto visit) { table_.for_each(Moment::before, visit); }) == before_);
  }

  void check_changes(Since since, const NumberPairs& start) {
    REQUIRE(visited_by([&](auto visit) { table_.for_each_added(since, visit); }) == pairs_but(now_, start));
    REQUIRE(visited_by([&](auto visit) { table_.for_each_removed(since, visit); }) == pairs_but(start, now_));
    REQUIRE(table_.added_count(since) - table_.removed_count(since) == now_.size() - start.size());
  }

  /// The visitor reads other groups, which may load them while this one is being walked.
  void check_group() {
    const int column = static_cast<int>(dice_() % 2);
    const Moment moment = dice_() % 2 == 0 ? Moment::now : Moment::before;
    const Value key = Value::small(number());
    NumberPairs expected = moment == Moment::now ? now_ : before_;
    std::erase_if(expected, [&](const NumberPair& pair) { return pair[column] != key.small(); });
    const auto walk = [&](auto visit) {
      table_.for_each_with(column, key, moment, [&](Value other) {
        table_.for_each_with(column, other, moment, [](Value) { return false; });
        return column == 0 ? visit(key, other) : visit(other, key);
      });
    };
    REQUIRE(visited_by(walk) == expected);
  }

  std::mt19937 dice_;
  std::size_t range_;
  bool is_backed_;
  MapBacking backing_;
  PairTable table_;
  NumberPairs now_;
  NumberPairs before_;
  NumberPairs committed_;
};

TEST_CASE("A pair table agrees with plain sets through changes, steps, commits and rollbacks") {
  TableTrial trial(GENERATE(range(0U, 24U)));
  for (int action = 0; action < 300; ++action) trial.act();
}

TEST_CASE("A pair table lists its pairs in value order by either column") {
  Pool pool;
  PairTable table;
  const Value text = pool.string("a");
  const Value half = pool.floating(0.5);
  const Value one = Value::small(1);
  using Listing = std::vector<std::pair<Value, Value>>;
  for (const auto& [first, second] : Listing{{text, half}, {one, text}, {half, one}, {one, half}})
    table.insert(first, second);
  const auto sorted_by = [&](int column) {
    Listing listing;
    table.for_each_sorted(pool, column, [&](Value first, Value second) {
      listing.emplace_back(first, second);
      return true;
    });
    return listing;
  };
  CHECK(sorted_by(0) == Listing{{half, one}, {one, half}, {one, text}, {text, half}});
  CHECK(sorted_by(1) == Listing{{one, half}, {text, half}, {half, one}, {one, text}});
}

TEST_CASE("A small change to a stored pair table loads only the groups that it touches") {
  MapBacking backing;
  PairTable table;
  table.attach(backing);
  for (int number = 0; number < 1000; ++number) table.insert(Value::small(number), Value::small(number + 1));
  backing.write(table);
  table.commit();
  table.forget();

  table.insert(Value::small(5), Value::small(500));
  backing.write(table);
  table.commit();
  CHECK(table.size() == 1001);
  CHECK(backing.loads == 2);
}

TEST_CASE("A pair table that churns through new values stays the size of what it holds") {
  constexpr int kLive = 100;
  PairTable table;
  for (int number = 0; number < 20'000; ++number) {
    table.insert(Value::small(number), Value::small(-number));
    table.erase(Value::small(number - kLive), Value::small(kLive - number));
    table.commit();
  }
  std::size_t marked = 0;
  table.mark([&](Value) { ++marked; });
  CHECK(table.size() == kLive);
  CHECK(table.contains(Value::small(19'950), Value::small(-19'950)));
  CHECK(marked < 10 * kLive);
  CHECK(table.bytes() < 100'000);
}

}  // namespace
}  // namespace jertl::store
