#include "lang/tables/cell_text.hpp"

#include <algorithm>

namespace jertl::lang {
namespace {

/// Whether `text` starts as `form` does, in which `9` stands for any digit.
bool starts_in_form(std::string_view text, std::string_view form) {
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] == '9' ? !is_digit_at(text, at) : at >= text.size() || text[at] != form[at]) return false;
  }
  return true;
}

/// Just past the string or the `<< >>` that opens at `at`. One that is never closed is one character.
std::size_t end_of_enclosed(std::string_view text, std::size_t at) {
  std::size_t depth = 0;
  for (Token token = scan(text, static_cast<std::uint32_t>(at)); token.kind != TokenKind::end;
       token = scan(text, token.end)) {
    if (token.kind == TokenKind::open_angles) ++depth;
    if (token.kind == TokenKind::close_angles) --depth;
    if (depth == 0) return token.kind == TokenKind::invalid ? at + 1 : token.end;
  }
  return at + 1;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  const auto is_blank = [](char byte) { return byte == ' ' || byte == '\t' || byte == '\n'; };
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

bool is_digit_at(std::string_view text, std::size_t index) {
  return index < text.size() && text[index] >= '0' && text[index] <= '9';
}

bool is_digit_code(std::string_view text) {
  return text.size() > 1 && (text[0] == '0' || text[0] == '+') &&
         text.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

bool is_moment(std::string_view text) { return starts_in_form(text, "9999-99") || starts_in_form(text, "99:99"); }

std::size_t find_sign(std::string_view text, std::string_view sign, std::size_t from) {
  for (std::size_t at = from; at < text.size();) {
    if (text[at] == sign.front() && text.substr(at).starts_with(sign)) return at;
    const bool opens_string = text[at] == '"' && (at == 0 || !is_digit_at(text, at - 1));  // not as in `5" disk`
    at = opens_string || (text[at] == '<' && text.substr(at).starts_with("<<")) ? end_of_enclosed(text, at) : at + 1;
  }
  return std::string_view::npos;
}

std::vector<Cell> split_row(const Word& line) {
  const Cell whole{line.text, line.span};
  std::vector<Cell> cells;
  for (std::size_t begin = 1; begin <= line.text.size();) {
    const std::string_view rest = trimmed(line.text.substr(begin));
    if (rest.empty() || rest.starts_with("//")) break;
    const std::size_t end = std::min(find_sign(line.text, "|", begin), line.text.size());
    std::string_view text = line.text.substr(begin, end - begin);
    if (end == line.text.size()) text = text.substr(0, find_sign(text, " //"));
    cells.push_back({trimmed(text), whole.span_of(trimmed(text))});
    begin = end + 1;
  }
  return cells;
}

std::vector<std::string_view> split_list(std::string_view text, bool joins_digits) {
  std::vector<std::string_view> parts;
  for (std::size_t begin = 0; begin <= text.size();) {
    // A comma inside an interval is a mistake there, and must not make two parts of it.
    const std::string_view rest = trimmed(text.substr(begin));
    const bool is_interval = rest.starts_with('[') || rest.starts_with('(');
    std::size_t end = find_sign(text, ",", begin);
    const auto is_inside = [&] {
      if (joins_digits && end > 0 && is_digit_at(text, end - 1) && is_digit_at(text, end + 1)) return true;
      return is_interval && trimmed(text.substr(begin, end - begin)).find_first_of(")][", 1) == std::string_view::npos;
    };
    while (end != std::string_view::npos && is_inside()) end = find_sign(text, ",", end + 1);
    end = std::min(end, text.size());
    parts.push_back(trimmed(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return parts;
}

}  // namespace jertl::lang
