#include "lang/syntax/sheet.hpp"

#include <algorithm>

namespace jertl::lang {
namespace {

std::string in_small_letters(std::string_view path) {
  std::string small(path);
  for (char& letter : small) letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return small;
}

}  // namespace

Span Cell::span_of(std::string_view part) const {
  const auto in_file = [this](std::size_t offset) {
    const auto quotes = span.end - span.begin > text.size() ? std::ranges::count(text.substr(0, offset), '"') : 0;
    return std::min(span.end, static_cast<std::uint32_t>(span.begin + offset + static_cast<std::size_t>(quotes)));
  };
  const auto begin = static_cast<std::size_t>(part.data() - text.data());
  return {span.file, in_file(begin), in_file(begin + part.size())};
}

bool is_text_sheet(std::string_view path) {
  const std::string small = in_small_letters(path);
  return small.ends_with(".csv") || small.ends_with(".tsv");
}

std::string_view workbook_in(std::string_view path) {
  constexpr std::string_view kEnding = ".xlsx#";
  const std::size_t at = (in_small_letters(path) + '#').rfind(kEnding);
  return at == std::string::npos ? std::string_view() : path.substr(0, at + kEnding.size() - 1);
}

}  // namespace jertl::lang
