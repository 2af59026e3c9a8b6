#include "tools/cli/repl/entries.hpp"

#include <algorithm>
#include <utility>

#include "tools/cli/repl/repl.hpp"
#include "tools/cli/repl/typed_text.hpp"

namespace jertl::cli {
namespace {

struct LineOutline {
  std::string code;  // without comments, blanks and what is in strings
  bool ends_in_string = false;
};

LineOutline outline_of(std::string_view line) {
  LineOutline outline;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '"') {
      outline.ends_in_string = !outline.ends_in_string;
      outline.code += '"';
    } else if (outline.ends_in_string) {
      if (line[at] == '\\') ++at;
    } else if (line.substr(at).starts_with("//")) {
      break;
    } else if (line[at] != ' ' && line[at] != '\t') {
      outline.code += line[at];
    }
  }
  return outline;
}

int brackets_opened(std::string_view code) {
  int opened = 0;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const bool is_double = code.substr(at).starts_with("<<") || code.substr(at).starts_with(">>");
    if (is_double) ++at;
    const auto is_among = [&](std::string_view marks) { return marks.find(code[at]) != std::string_view::npos; };
    opened += static_cast<int>(is_among(is_double ? "<" : "[{(")) - static_cast<int>(is_among(is_double ? ">" : "]})"));
  }
  return opened;
}

bool starts_an_entry(std::string_view line) {
  if (line.starts_with(' ') || line.starts_with('\t') || starts_with_condition(line)) return false;
  return is_declaration(line) || Repl::find_verb(first_word(line).word) != nullptr;
}

bool is_unfinished_declaration(std::string_view line, std::string_view code) {
  if (!is_declaration(line)) return false;
  const std::string_view keyword = first_word(line).word;
  if (keyword == "table") return !code.ends_with(R"(from"")");
  if (keyword != "rule" && keyword != "transform" && keyword != "collate" && keyword != "test")
    return code.ends_with(':');
  const bool lacks_arrow = keyword != "collate" && code.find("-->") == std::string_view::npos;
  return lacks_arrow || code.ends_with(':') || code.ends_with("-->") || brackets_opened(code) > 0;
}

}  // namespace

std::vector<Entry> EntryReader::take(std::string_view line) {
  ++lines_;
  std::vector<Entry> ended;
  if (is_open() && (first_word(line).word.empty() || starts_an_entry(line))) ended.push_back(close());
  const LineOutline outline = outline_of(line);
  if (is_open()) {
    open_.text.append("\n").append(line);
  } else if (!outline.code.empty()) {
    open_ = {std::string(line), lines_};
    awaits_empty_line_ = is_unfinished_declaration(line, outline.code);
    depth_ = 0;
  }
  const Repl::Verb* verb = Repl::find_verb(first_word(open_.text).word);
  if (verb == nullptr || verb->operand != Repl::Operand::file) depth_ += brackets_opened(outline.code);
  if (is_open() && !awaits_empty_line_ && (depth_ <= 0 || outline.ends_in_string)) ended.push_back(close());
  return ended;
}

Entry EntryReader::close() { return std::exchange(open_, {}); }

}  // namespace jertl::cli
