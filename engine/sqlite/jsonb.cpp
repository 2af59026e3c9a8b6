// An element is a header and a payload. The first byte has the type in its low half. Its high half is the payload's
// size, or from 12 up says that the size follows in 1, 2, 4 or 8 bytes, big-endian. Numbers and strings are held as
// they were spelled, in JSON or JSON5.
#include "engine/sqlite/jsonb.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstdint>

namespace jertl::sqlite {
namespace {

enum class JsonbType : std::uint8_t {
  null,
  yes,
  no,
  integer,
  integer5,
  real,
  real5,
  text,
  escaped_text,
  escaped_text5,
  raw_text,
  array,
  object,
};

struct JsonbElement {
  JsonbType type;
  std::string_view payload;
};

std::optional<JsonbElement> take_element(std::string_view& bytes) {
  constexpr std::uint64_t kSizeFollows = 12;
  if (bytes.empty()) return std::nullopt;
  const auto first = static_cast<unsigned char>(bytes.front());
  std::uint64_t size = first >> 4;
  const std::size_t header = size < kSizeFollows ? 1 : 1 + (std::size_t{1} << (size - kSizeFollows));
  if (bytes.size() < header) return std::nullopt;
  if (header > 1) size = 0;
  for (const char byte : bytes.substr(1, header - 1)) size = size << 8 | static_cast<unsigned char>(byte);
  if (size > bytes.size() - header) return std::nullopt;
  const JsonbElement element{static_cast<JsonbType>(first & 0x0F), bytes.substr(header, size)};
  bytes.remove_prefix(header + size);
  return element;
}

bool append_number(std::string& json, std::string_view digits) {
  if (digits.starts_with('+')) digits.remove_prefix(1);
  if (digits.starts_with('-')) {
    json += '-';
    digits.remove_prefix(1);
  }
  if (digits.starts_with("0x") || digits.starts_with("0X")) {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(digits.data() + 2, digits.data() + digits.size(), number, 16);
    json += std::to_string(number);
    return error == std::errc() && end == digits.data() + digits.size();
  }
  const std::size_t point = digits.find('.');
  const bool lacks_fraction = point != std::string_view::npos && digits.find_first_of("0123456789", point) != point + 1;
  std::string number(digits);
  if (lacks_fraction) number.insert(point + 1, "0");
  json += point == 0 ? '0' + number : number;
  return !digits.empty() && digits.find_first_not_of("0123456789.eE+-") == std::string_view::npos;
}

/// `text` follows a backslash. Gives the number of its bytes that belong to the escape.
std::size_t append_escape(std::string& json, std::string_view text) {
  for (const std::string_view line_end : {"\r\n", "\r", "\n", "\u2028", "\u2029"}) {
    if (text.starts_with(line_end)) return line_end.size();
  }
  switch (text.front()) {
    case '\'': json += '\''; break;
    case 'x': json += "\\u00"; break;
    case 'v': json += "\\u000b"; break;
    case '0': json += "\\u0000"; break;
    default: json += {'\\', text.front()};
  }
  return 1;
}

void append_string(std::string& json, std::string_view text, bool has_escapes) {
  json += '"';
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '\\' && has_escapes && at + 1 < text.size()) {
      at += append_escape(json, text.substr(at + 1));
    } else if (byte == '\\' || byte == '"' || byte < ' ') {
      json += fmt::format("\\u{:04x}", byte);
    } else {
      json += text[at];
    }
  }
  json += '"';
}

bool append_element(std::string& json, JsonbElement element, std::size_t depth);

bool append_members(std::string& json, JsonbElement whole, std::size_t depth) {
  constexpr std::size_t kDeepestInSqlite = 1000;
  const bool is_object = whole.type == JsonbType::object;
  json += is_object ? '{' : '[';
  std::size_t count = 0;
  for (; !whole.payload.empty(); ++count) {
    const std::optional<JsonbElement> member = take_element(whole.payload);
    if (count > 0) json += is_object && count % 2 == 1 ? ':' : ',';
    if (!member || depth > kDeepestInSqlite || !append_element(json, *member, depth + 1)) return false;
  }
  json += is_object ? '}' : ']';
  return !is_object || count % 2 == 0;
}

bool append_element(std::string& json, JsonbElement element, std::size_t depth) {
  using enum JsonbType;
  const auto [type, payload] = element;
  if (type <= no) {
    json += type == null ? "null" : type == yes ? "true" : "false";
    return payload.empty();
  }
  if (type <= real5) return append_number(json, payload);
  if (type >= array) return type <= object && append_members(json, element, depth);
  append_string(json, payload, type == escaped_text || type == escaped_text5);
  return true;
}

}  // namespace

std::optional<std::string> text_of_jsonb(std::string_view bytes) {
  const std::optional<JsonbElement> element = take_element(bytes);
  std::string json;
  if (!element || !bytes.empty() || !append_element(json, *element, 0)) return std::nullopt;
  return json;
}

}  // namespace jertl::sqlite
