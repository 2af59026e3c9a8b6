// Splits GEDCOM text into lines and decodes them.
#include "tools/ancestors/gedcom_lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "jertl/error.hpp"
#include "tools/ancestors/charsets.hpp"
#include "tools/console/wording.hpp"

namespace jertl::ancestors {
namespace {

/// With the mark that DOS puts at the end of a file.
constexpr std::string_view kBlanks = " \t\x1a";

/// Removes `text` up to the first of `ends`, and that one too, and returns it.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view part = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

std::string_view take_word(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return take_until(text, kBlanks);
}

std::string in_capitals(std::string_view text) {
  std::string capitals(text.substr(0, text.find_last_not_of(kBlanks) + 1));
  for (char& c : capitals) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return capitals;
}

std::optional<GedcomLine> parse_line(std::string_view text, std::size_t number) {
  GedcomLine line{.number = number};
  const std::string_view level = take_word(text);
  if (level.size() > 2 || std::from_chars(level.begin(), level.end(), line.level).ptr != level.end())
    return std::nullopt;
  std::string_view word = take_word(text);
  if (word.starts_with('@')) {
    line.id = pointed_id(word);
    word = take_word(text);
  }
  if (word.empty()) return std::nullopt;
  line.tag = in_capitals(word);
  line.value = text;
  return line;
}

/// `@@` stands for `@`: anywhere until version 7, and from then on at the start alone.
std::string unescaped(std::string_view value, bool only_at_start) {
  std::string text;
  for (std::size_t at = 0; at < value.size(); ++at) {
    text += value[at];
    if (value.substr(at).starts_with("@@") && (at == 0 || !only_at_start)) ++at;
  }
  return text;
}

/// Values are decoded after they are joined, because programs break lines in the middle of a character.
void decode(std::vector<GedcomLine>& lines, const std::string& file, std::vector<std::string>& warnings) {
  const auto declaration = std::ranges::find(lines, "CHAR", &GedcomLine::tag);
  const std::string charset = declaration == lines.end() ? "UTF-8" : in_capitals(declaration->value);
  const auto misfit = std::ranges::find_if_not(lines, is_utf8, &GedcomLine::value);
  if (!is_known_charset(charset)) {
    warnings.push_back(
        fmt::format("{}:{}: the character set `{}` is unknown, so what is not UTF-8 is read as Windows-1252", file,
                    declaration->number, to_utf8(charset, "")));
  } else if (misfit != lines.end() && (charset.starts_with("UTF") || charset == "UNICODE" || charset == "ASCII")) {
    warnings.push_back(
        fmt::format("{}:{}: this is not {}, so it is read as Windows-1252", file, misfit->number, charset));
  }
  const auto header = std::ranges::find(lines, "GEDC", &GedcomLine::tag);
  const auto version = std::ranges::find(header, lines.end(), "VERS", &GedcomLine::tag);
  const bool is_version_7 = version != lines.end() && version->value.starts_with('7');
  for (GedcomLine& line : lines) {
    line.id = to_utf8(line.id, charset);
    line.value = to_utf8(unescaped(line.value, is_version_7), charset);
  }
}

}  // namespace

std::string pointed_id(std::string_view pointer) {
  pointer.remove_prefix(std::min(pointer.find_first_not_of(" \t@"), pointer.size()));
  return std::string(take_until(pointer, " \t@"));
}

std::vector<GedcomLine> gedcom_lines(std::string_view text, const std::string& file,
                                     std::vector<std::string>& warnings) {
  std::vector<GedcomLine> lines;
  std::vector<std::size_t> skipped;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view raw = take_until(text, "\n");
    if (raw.find_first_not_of(kBlanks) == std::string_view::npos) continue;
    std::optional<GedcomLine> line = parse_line(raw, number);
    if (lines.empty() && (!line || line->level != 0)) {
      throw InputError(
          fmt::format("{}:{}: this is neither GEDCOM, which starts with `0 HEAD`, nor JSON", file, number));
    }
    if (!line) {
      skipped.push_back(number);
    } else if (!lines.empty() && (line->tag == "CONC" || line->tag == "CONT")) {
      lines.back().value.append(line->tag == "CONT" ? " " : "").append(line->value);
    } else {
      lines.push_back(std::move(*line));
    }
  }
  if (!skipped.empty()) {
    warnings.push_back(fmt::format("{}:{}: skipped {} without a level and a tag, of which this is the first", file,
                                   skipped.front(), console::counted(skipped.size(), "line")));
  }
  decode(lines, file, warnings);
  return lines;
}

}  // namespace jertl::ancestors
