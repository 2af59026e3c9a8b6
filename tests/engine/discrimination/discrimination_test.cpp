// The discrimination index against trying every row.
#include "engine/eval/discrimination/discrimination.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>
#include <random>

namespace jertl::engine {
namespace {

using Passes = std::function<bool(Value)>;

/// Random tests, each also as a plain function.
class RandomTests {
 public:
  RandomTests(unsigned seed, std::size_t variety) : dice_(seed), variety_(variety) {}

  std::size_t below(std::size_t count) { return dice_() % count; }

  /// With an odd variety, they lie more evenly.
  Value number() {
    const auto small = static_cast<store::Wide>(below(variety_)) - 2;
    switch (below(variety_ % 2 == 0 ? 8 : 800)) {
      case 0: return pool.floating(static_cast<double>(small) / 2);
      case 1: return pool.integer((store::Wide{1} << 60) + small);
      case 2: return pool.floating(0x1p60);
      default: return pool.integer(small);
    }
  }
  Value text() { return pool.string(std::string(below(2), 'a') + std::to_string(below(variety_)).substr(below(2))); }
  Value scalar() {
    if (below(8) == 0) return below(3) == 0 ? Value::null() : Value::boolean(below(2) == 0);
    return below(2) == 0 ? number() : text();
  }
  Value input() { return below(16) != 0 ? scalar() : below(2) == 0 ? Value::none() : pool.array({}); }

  std::pair<ValueSet, Passes> test(bool only_constants) {
    ValueSet set;
    std::vector<Passes> parts(1 + below(3));
    for (Passes& part : parts) part = add_part(set, only_constants ? 0 : below(4));
    const bool negated = !only_constants && below(6) == 0;
    if (negated) set.negate();
    return {set, [parts, negated](Value value) {
              const auto passes = [&](const Passes& part) { return part(value); };
              return !value.is_none() && std::any_of(parts.begin(), parts.end(), passes) != negated;
            }};
  }

  Pool pool;

 private:
  Passes add_part(ValueSet& set, std::size_t sort) {
    if (sort == 0) {
      const Value constant = scalar();
      set.add(ValuePlace::of(pool, constant));
      return [this, constant](Value value) { return pool.equal(value, constant); };
    }
    if (sort == 1) {
      const std::string prefix(pool.text(text()));
      set.add_prefix(prefix);
      return [this, prefix](Value value) { return value.is_string() && pool.text(value).starts_with(prefix); };
    }
    const std::size_t open_side = below(5);
    const Value low = open_side == 0 ? Value::none() : sort == 2 ? number() : text();
    const Value high = open_side == 1 ? Value::none() : sort == 2 ? number() : text();
    const bool with_low = below(2) == 0;
    const bool with_high = below(2) == 0;
    set.add_range(end(low, with_low), end(high, with_high));
    return [=, this](Value value) {
      return (sort == 2 ? value.is_number() : value.is_string()) && ascends(low, value, with_low) &&
             ascends(value, high, with_high);
    };
  }
  std::optional<ValueSet::End> end(Value value, bool inclusive) const {
    return value.is_none() ? std::nullopt : std::optional(ValueSet::End{ValuePlace::of(pool, value), inclusive});
  }
  bool ascends(Value from, Value to, bool or_equal) const {
    return from.is_none() || to.is_none() || (pool.equal(from, to) ? or_equal : pool.compare(from, to) < 0);
  }

  std::mt19937 dice_;
  std::size_t variety_;
};

TEST_CASE("The discrimination index gives the rows that pass, in order") {
  constexpr std::size_t kColumns = 3;
  std::size_t hits = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomTests random(seed, seed % 2 == 0 ? 6 : 900 + seed % 4 / 2);
    const bool only_constants = seed % 3 == 0;
    std::vector<Discrimination::Row> rows(seed < 6 ? 1500 : random.below(seed < 40 ? 8 : 200));
    std::vector<std::vector<Passes>> plain(rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (std::size_t count = only_constants ? 2 : random.below(4); count > 0; --count) {
        auto [set, passes] = random.test(only_constants);
        rows[row].push_back({only_constants ? count : random.below(kColumns), std::move(set)});
        plain[row].push_back(std::move(passes));
      }
    }
    const Discrimination index(rows);
    for (int trial = 0; trial < 40; ++trial) {
      const std::array<Value, kColumns> values{random.input(), random.input(), random.input()};
      std::vector<std::uint32_t> expected;
      std::vector<std::uint32_t> by_cells;
      for (std::uint32_t row = 0; row < rows.size(); ++row) {
        bool passes = true;
        for (std::size_t at = 0; at < plain[row].size(); ++at) passes &= plain[row][at](values[rows[row][at].column]);
        if (passes) expected.push_back(row);
        std::size_t column = 0;
        while (column < kColumns && index.passes(row, column, random.pool, values[column])) ++column;
        if (column == kColumns) by_cells.push_back(row);
      }
      std::vector<std::uint32_t> found;
      index.for_each(random.pool, values, [&](std::uint32_t row) { return found.push_back(row), true; });
      REQUIRE(found == expected);
      REQUIRE(by_cells == expected);
      REQUIRE(index.first(random.pool, values) == (expected.empty() ? std::nullopt : std::optional(expected[0])));
      hits += found.size();
    }
  }
  CHECK(hits > 1000);
}

TEST_CASE("The discrimination index of ranges that all overlap grows with the rows, not with their square") {
  constexpr std::int64_t kRows = 8000;
  std::vector<Discrimination::Row> rows;
  for (std::int64_t row = 0; row < kRows; ++row) {
    const std::int64_t low = row * 7919 % kRows;
    const auto end = [](std::int64_t number) { return ValueSet::End{ValuePlace::of(lang::Literal{number})}; };
    rows.push_back({{0, ValueSet().add_range(end(low), end(low + kRows))}});
  }
  CHECK(Discrimination(rows).bytes() < 200 * kRows);
}

}  // namespace
}  // namespace jertl::engine
