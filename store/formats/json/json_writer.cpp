// Spells numbers, strings and whole values.
#include "store/formats/json/json_writer.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "store/formats/text/utf8.hpp"

namespace jertl::store {
namespace {

constexpr unsigned char kDelete = 0x7F;
constexpr unsigned char kLatinLead = 0xC2;  // starts U+0080 to U+00BF, of which those below U+00A0 are controls

constexpr std::array<bool, 256> kMayNeedEscape = [] {
  std::array<bool, 256> table{};
  for (std::size_t byte = 0; byte < ' '; ++byte) table[byte] = true;
  table['"'] = table['\\'] = table[kDelete] = table[kLatinLead] = true;
  return table;
}();

void append_escape(std::string& out, unsigned char character) {
  constexpr std::string_view kNamed = "\"\\\b\f\n\r\t";
  constexpr std::string_view kNames = "\"\\bfnrt";
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  out += '\\';
  if (const std::size_t at = kNamed.find(static_cast<char>(character)); at != std::string_view::npos) {
    out += kNames[at];
  } else {
    out += {'u', '0', '0', kHexDigits[character / 16], kHexDigits[character % 16]};
  }
}

struct ValueSpeller {
  std::string& out;
  const Pool& pool;
  bool canonical = false;
  std::size_t stop_at = std::string::npos;  // nothing past this size of `out` is wanted

  void spell(Value value) {
    switch (pool.type(value)) {
      case Type::null: out += "null"; break;
      case Type::boolean: out += value == Value::boolean(true) ? "true" : "false"; break;
      case Type::integer: append_json_integer(out, pool.as_integer(value)); break;
      case Type::floating:
        append_json_float(out, canonical ? pool.as_double(value) + 0.0 : pool.as_double(value));
        break;
      case Type::string: append_json_string(out, pool.text(value).substr(0, stop_at)); break;
      case Type::array: spell_array(pool.elements(value)); break;
      case Type::object: spell_object(pool.shape_of(value), pool.elements(value)); break;
    }
  }

  void spell_array(std::span<const Value> elements) {
    out += '[';
    for (std::size_t at = 0; at < elements.size() && out.size() <= stop_at; ++at) {
      if (at != 0) out += ',';
      spell(elements[at]);
    }
    out += ']';
  }

  void spell_object(Shape shape, std::span<const Value> values) {
    out += '{';
    for (std::size_t rank = 0; rank < values.size() && out.size() <= stop_at; ++rank) {
      const std::size_t at = canonical ? pool.sorted_positions(shape)[rank] : rank;
      if (rank != 0) out += ',';
      spell(pool.keys(shape)[at]);
      out += ':';
      spell(values[at]);
    }
    out += '}';
  }
};

struct CopyMeasurer {
  static constexpr unsigned kCheckedEvery = 24;  // as a power of two

  const Pool& pool;
  Budget& budget;
  std::size_t bytes_for_each;
  std::size_t bytes = 0;

  void add(Value value) {
    const std::size_t before = bytes;
    bytes += bytes_for_each + (value.is_string() ? pool.text(value).size() : 0);
    if (before >> kCheckedEvery != bytes >> kCheckedEvery) {
      budget.check();
      budget.reserve(2 * bytes);
    }
    if (!value.is_array() && !value.is_object()) return;
    for (const Value part : pool.elements(value)) add(part);
    if (value.is_array()) return;
    for (const Value key : pool.keys(pool.shape_of(value))) add(key);
  }
};

}  // namespace

void reserve_copy(const Pool& pool, Value value, std::size_t bytes_for_each, Budget& budget) {
  CopyMeasurer{pool, budget, bytes_for_each}.add(value);
}

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  std::size_t written = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (!kMayNeedEscape[byte]) [[likely]]
      continue;
    if (byte == kLatinLead && (at + 1 == text.size() || static_cast<unsigned char>(text[at + 1]) >= 0xA0)) continue;
    out.append(text, written, at - written);
    if (byte == kLatinLead) ++at;
    append_escape(out, static_cast<unsigned char>(text[at]));
    written = at + 1;
  }
  out.append(text.data() + written, text.size() - written);
  out += '"';
}

void append_json_integer(std::string& out, Wide number) {
  std::array<char, 24> digits;
  const char* end = number < 0 ? std::to_chars(digits.begin(), digits.end(), static_cast<std::int64_t>(number)).ptr
                               : std::to_chars(digits.begin(), digits.end(), static_cast<std::uint64_t>(number)).ptr;
  out.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void append_json_float(std::string& out, double number) {
  const bool plain = number == 0 || (std::abs(number) >= 1e-4 && std::abs(number) < 1e16);
  std::array<char, 32> digits;
  const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
  const char* end = std::to_chars(digits.begin(), digits.end(), number, format).ptr;
  out.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
  if (plain && number == std::trunc(number)) out += ".0";
}

void append_json(std::string& out, const Pool& pool, Value value) { ValueSpeller{out, pool}.spell(value); }

void append_json(std::string& out, const Pool& pool, Value value, Budget& budget) {
  constexpr std::size_t kUnmeasuredBytes = std::size_t{1} << 20;
  const std::size_t start = out.size();
  ValueSpeller{out, pool, false, start + kUnmeasuredBytes}.spell(value);
  if (out.size() <= start + kUnmeasuredBytes) return;
  out.resize(start);
  reserve_copy(pool, value, kUsualTextBytes, budget);
  append_json(out, pool, value);
}

void append_canonical_json(std::string& out, const Pool& pool, Value value) {
  ValueSpeller{out, pool, true}.spell(value);
}

std::string to_json(const Pool& pool, Value value) {
  std::string out;
  append_json(out, pool, value);
  return out;
}

std::string brief_json(const Pool& pool, Value value, std::size_t width) {
  std::string out;
  ValueSpeller{out, pool, false, width}.spell(value);
  if (out.size() <= width) return out;
  out.resize(valid_utf8_prefix(std::string_view(out).substr(0, width)));
  return out + "...";
}

}  // namespace jertl::store
