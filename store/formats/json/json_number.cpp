// Numbers through std::from_chars, which rounds correctly and reports overflow.
#include "store/formats/json/json_number.hpp"

#include <charconv>

namespace jertl::store {
namespace {

template <class Number>
std::optional<Number> read_chars(std::string_view text) {
  Number number{};
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return std::nullopt;
  return number;
}

/// Tells underflow from overflow, which from_chars reports alike.
bool is_below_one(std::string_view text) {
  const std::string_view digits = text.substr(0, text.find_first_of("eE"));
  std::string_view exponent = digits.size() == text.size() ? "0" : text.substr(digits.size() + 1);
  if (exponent.starts_with('+')) exponent.remove_prefix(1);
  const std::optional<std::int64_t> power = read_chars<std::int64_t>(exponent);
  if (!power) return exponent.starts_with('-');
  const std::size_t point = std::min(digits.find('.'), digits.size());
  return Wide{*power} + point < digits.find_first_of("123456789");
}

}  // namespace

std::optional<Wide> read_integer(std::string_view text) {
  if (text.starts_with('-')) return read_chars<std::int64_t>(text);
  return read_chars<std::uint64_t>(text);
}

std::optional<double> read_float(std::string_view text) {
  if (const std::optional<double> number = read_chars<double>(text)) return number;
  if (!is_below_one(text)) return std::nullopt;
  return text.starts_with('-') ? -0.0 : 0.0;
}

}  // namespace jertl::store
