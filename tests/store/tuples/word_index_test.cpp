#include "store/tables/word_index.hpp"

#include <catch2/catch.hpp>
#include <random>

namespace jertl::store {
namespace {

TEST_CASE("A word index finds just what it holds as it grows, and its chains stay short for words of any stride") {
  constexpr std::uint32_t kNumbers = 3000;
  const std::uint32_t stride = GENERATE(1, 3, 4096, 1 << 20);
  const auto value_of = [stride](std::uint32_t number) { return Value::from_word(number * stride); };
  std::mt19937 dice(stride);
  WordIndex index;
  std::vector<bool> held(kNumbers);
  std::size_t looks = 0;
  for (unsigned round = 0; round < 4 * kNumbers; ++round) {
    const std::uint32_t number = dice() % kNumbers;
    const std::uint32_t found = index.find(value_of(number), [&](std::uint32_t other) {
      ++looks;
      return other == number;
    });
    REQUIRE(found == (held[number] ? number : WordIndex::kAbsent));
    held[number] ? index.erase(value_of(number), number) : index.insert(value_of(number), number, value_of);
    held[number] = !held[number];
  }
  CHECK(index.size() == static_cast<std::size_t>(std::ranges::count(held, true)));
  CHECK(looks < 8 * kNumbers);
}

}  // namespace
}  // namespace jertl::store
