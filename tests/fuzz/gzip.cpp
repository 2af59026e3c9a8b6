// gzip: any bytes unpack alike however they are cut into pieces, or are refused; and what is packed comes back.
#include <optional>

#include "tests/fuzz/fuzz.hpp"
#include "tests/store/packing.hpp"
#include "tests/store/text/trickle.hpp"

namespace jertl::fuzzing {
namespace {

std::optional<std::string> unpacked(const std::string& bytes, std::size_t step) {
  try {
    return store::read_bytes(store::testing::Trickle(bytes, step).input(), store::Budget());
  } catch (const store::InputFault&) {
    return std::nullopt;
  }
}

}  // namespace

void fuzz(const std::string& input) {
  const std::size_t step = 16 + input.size() % 64;
  expect(unpacked(input, step) == unpacked(input, input.size() + 1), "the size of the pieces makes no difference");
  const std::string packed = store::testing::gzipped(input);
  expect(unpacked(packed + packed, step) == input + input, "two members give both their texts");
}

}  // namespace jertl::fuzzing
