// A value that holds one part many times over is compared in proportion to its nodes, and is not written out.
#include <catch2/catch.hpp>

#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::store {
namespace {

/// It has 2^100 leaves.
Value doubled_often(Pool& pool, Value leaf) {
  for (int round = 0; round < 100; ++round) leaf = pool.array(std::array{leaf, leaf});
  return leaf;
}

}  // namespace

TEST_CASE("Values with exponentially many leaves can be compared") {
  Pool pool(GENERATE(Pool::Mode::plain, Pool::Mode::interning));
  const Value integers = doubled_often(pool, pool.integer(1));
  const Value again = doubled_often(pool, pool.integer(1));
  const Value floats = doubled_often(pool, pool.floating(1));
  CHECK(pool.same(integers, again));
  CHECK(std::is_eq(pool.compare(integers, again)));
  CHECK_FALSE(pool.same(integers, floats));
  CHECK(pool.equal(integers, floats));
  CHECK(std::is_lt(pool.compare(integers, floats)));
  CHECK(pool.same(pool.normal(floats), integers));
}

TEST_CASE("A value whose text would not fit in memory is refused before any of it is written") {
  Pool pool;
  Budget budget(32 << 20);
  std::string out = "before";
  CHECK_THROWS_AS(append_json(out, pool, doubled_often(pool, pool.integer(1)), budget), LimitPassed);
  CHECK(out == "before");
}

TEST_CASE("No limit lets a value nest deeper than a stack can follow") {
  Pool pool;
  pool.set_max_depth(1'000'000);
  Value value = Value::null();
  for (std::size_t depth = 0; depth < kDeepestValue; ++depth) value = pool.array({&value, 1});
  CHECK(to_json(pool, value).size() == 2 * kDeepestValue + 4);
  CHECK_THROWS_AS(pool.array({&value, 1}), LimitPassed);
}

}  // namespace jertl::store
