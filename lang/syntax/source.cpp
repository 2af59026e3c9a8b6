// Finds places in source texts, and draws diagnostics that are safe to show on a terminal.
#include "lang/syntax/source.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

namespace jertl::lang {
namespace {

constexpr std::size_t kContextBytes = 100;  // shown on each side of the caret in a long line
constexpr std::size_t kTabWidth = 4;

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// Calls `visit(code_point, bytes)` for each character. A byte that is not UTF-8 has a negative code point.
template <class Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf8proc_int32_t code = -1;
    const auto read = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                       static_cast<utf8proc_ssize_t>(text.size()), &code);
    const std::size_t length = read > 0 ? static_cast<std::size_t>(read) : 1;
    visit(read > 0 ? code : -1, text.substr(0, length));
    text.remove_prefix(length);
  }
}

bool steers_terminal(std::int32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
  const bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return (control && code != '\t' && code != '\n') || reorders;
}

std::string as_excerpt(std::string_view text) {
  std::string shown;
  for (const char byte : printable(text)) shown.append(byte == '\t' ? kTabWidth : 1, byte == '\t' ? ' ' : byte);
  return shown;
}

std::size_t width_of(std::string_view text) {
  std::size_t width = 0;
  for_each_character(text, [&](std::int32_t code, std::string_view /*bytes*/) {
    width += static_cast<std::size_t>(utf8proc_charwidth(code));
  });
  return width;
}

/// The start of the line that holds `offset`, but not before `earliest`.
std::size_t line_start(std::string_view text, std::size_t offset, std::size_t earliest) {
  return earliest + (text.substr(earliest, offset - earliest).rfind('\n') + 1);
}

/// A line split around the part that is meant, and clipped where it is long.
struct Excerpt {
  std::string before, meant, after;
};

Excerpt excerpt_of(std::string_view text, Span span) {
  const std::size_t begin = std::min<std::size_t>(span.begin, text.size());
  const std::size_t first = line_start(text, begin, begin - std::min(begin, 2 * kContextBytes));
  const std::size_t last =
      std::min(text.substr(0, begin + 2 * kContextBytes).find_first_of("\r\n", begin), text.size());
  std::size_t from = std::max(first, begin - std::min(begin, kContextBytes));
  std::size_t to = std::min(last, begin + kContextBytes);
  while (from < begin && continues_character(text[from])) ++from;
  while (to < last && continues_character(text[to])) ++to;
  const std::size_t end = std::clamp<std::size_t>(span.end, begin, to);
  return {(from > first ? "..." : "") + as_excerpt(text.substr(from, begin - from)),
          as_excerpt(text.substr(begin, end - begin)),
          as_excerpt(text.substr(end, to - end)) + (to < last ? "..." : "")};
}

}  // namespace

Position position_of(const SourceFile& file, std::uint32_t offset) {
  const std::string_view before = std::string_view(file.text).substr(0, offset);
  const auto number = file.lines.empty() ? 1 + std::ranges::count(before, '\n')
                                         : std::ranges::upper_bound(file.lines, offset) - file.lines.begin();
  const std::string_view line = before.substr(file.lines.empty() ? line_start(before, before.size(), 0)
                                                                 : file.lines[static_cast<std::size_t>(number) - 1]);
  return {static_cast<std::size_t>(number), 1 + line.size() -
                                                static_cast<std::size_t>(std::ranges::count_if(
                                                    line, [](char byte) { return continues_character(byte); }))};
}

std::string printable(std::string_view text) {
  std::string shown;
  for_each_character(text, [&](std::int32_t code, std::string_view bytes) {
    if (code < 0) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes.front()));
    } else if (steers_terminal(code)) {
      shown += fmt::format("\\u{:04x}", code);
    } else {
      shown += bytes;
    }
  });
  return shown;
}

std::string render(const Diagnostic& diagnostic, const std::vector<SourceFile>& files) {
  std::string text = fmt::format("{}: {}", diagnostic.severity == Severity::error ? "error" : "warning",
                                 printable(diagnostic.message));
  std::string margin = "  ";
  if (diagnostic.span.file < files.size()) {
    const SourceFile& file = files[diagnostic.span.file];
    const auto [line, column] = position_of(file, diagnostic.span.begin);
    const auto [before, meant, after] = excerpt_of(file.text, diagnostic.span);
    margin.assign(std::to_string(line).size() + 1, ' ');
    text = fmt::format("{}:{}:{}: {}\n {} | {}{}{}\n{} | {}{}", printable(file.name), line, column, text, line, before,
                       meant, after, margin, std::string(width_of(before), ' '),
                       std::string(std::max<std::size_t>(1, width_of(meant)), '^'));
  }
  for (const std::string& hint : diagnostic.hints) text += fmt::format("\n{} = {}", margin, printable(hint));
  return text;
}

}  // namespace jertl::lang
