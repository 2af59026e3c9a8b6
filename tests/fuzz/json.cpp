// JSON text: the readers agree however it is cut, what is written reads back, and numbers are those of strtod.
#include <optional>

#include "store/formats/text/utf8.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "tests/store/json/readings.hpp"

namespace jertl::fuzzing {
namespace {

using namespace store::testing;

template <class Read>
std::optional<std::string> reading(const std::string& text, std::size_t step, Read read) {
  try {
    return read(Trickle(text, step).input());
  } catch (const store::InputFault& fault) {
    expect(store::is_valid_utf8(fault.what()), "a message is text");
    return std::nullopt;
  }
}

void check_number(const std::string& text) {
  if (text.find_first_not_of("0123456789+-.eE") != std::string::npos) return;
  store::Pool pool;
  store::Budget budget;
  const store::Value number = store::parse_json(text, "input", 1, pool, budget);
  expect(pool.as_double(number) == std::strtod(text.c_str(), nullptr), "a number is the nearest double");
}

}  // namespace

void fuzz(const std::string& input) {
  constexpr std::size_t kWhole = 1 << 16;
  const std::size_t step = 1 + input.size() % 7;
  const auto stream = [](store::TextInput& text) { return streamed(text); };
  const auto load = [](store::TextInput& text) { return loaded(text); };
  const auto drop = [](store::TextInput& text) { return edited(text, "..a", ""); };

  const std::optional<std::string> documents = reading(input, kWhole, stream);
  expect(reading(input, step, load) == documents, "loading in pieces gives what streaming does");
  if (!documents || input.empty()) return;
  const std::optional<std::string> written = reading(input, step, drop);
  expect(written && reading(*written, kWhole, drop) == written, "what is written reads back the same");
  check_number(input);
}

}  // namespace jertl::fuzzing
