// Frozen values are shared and never collected, and their ids are not lost.
#include <catch2/catch.hpp>
#include <string>

#include "store/values/pool.hpp"

namespace jertl::store {
namespace {

void collect_all_but(Pool& pool, const std::vector<Value>& roots) {
  pool.collect([&](const auto& keep) { std::ranges::for_each(roots, keep); });
}

TEST_CASE("A fork of a pool reads frozen values where they are, and outlives it") {
  auto pool = std::make_unique<Pool>();
  const Value frozen = pool->string("frozen");
  pool->freeze();
  const Value later = pool->array(std::array{frozen, pool->string("later")});
  Pool fork = pool->fork();
  CHECK(fork.text(frozen).data() == pool->text(frozen).data());
  pool->thaw();
  collect_all_but(*pool, {});
  CHECK(pool->bytes() == 0);
  pool.reset();
  CHECK(fork.array(std::array{fork.string("frozen"), fork.string("later")}) == later);
}

TEST_CASE("Only a thaw lets frozen and kept values go, and not those that were pinned meanwhile") {
  Pool pool;
  const Value pinned = pool.string("pinned");
  pool.string("frozen");
  pool.freeze();
  pool.string("kept");
  pool.keep_all();
  pool.string("passing");
  {
    const Pool::Pinning pinning(pool);
    pool.string("pinned");
  }
  const auto survivors = [&] {
    collect_all_but(pool, {});
    std::string found;
    for (const char* text : {"frozen", "kept", "passing"}) found += pool.find_string(text).is_none() ? "" : text;
    return found;
  };
  CHECK(survivors() == "frozenkept");
  pool.thaw();
  CHECK(survivors().empty());
  CHECK(pool.find_string("pinned") == pinned);
}

TEST_CASE("Ids that were free when a pool froze are used again") {
  Pool pool;
  for (int round = 0; round < 20; ++round) {
    std::vector<Value> made(10);
    for (int at = 0; at < 10; ++at) made[at] = pool.string(std::to_string(10 * round + at));
    for (int at = 0; at < 10; ++at) REQUIRE(pool.find_string(std::to_string(10 * round + at)) == made[at]);
    REQUIRE(pool.text(made.front()) == std::to_string(10 * round));
    pool.thaw();
    collect_all_but(pool, made);
    pool.freeze();
    REQUIRE(pool.text(made.back()) == std::to_string(10 * round + 9));
  }
  CHECK(pool.id_limit(Value::Tag::string) <= 20);
}

}  // namespace
}  // namespace jertl::store
