// Lays help out in wrapped paragraphs and two columns.
#include "tools/console/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "jertl/version.hpp"

namespace jertl::console {
namespace {

constexpr std::size_t kWidestHelp = 100;
/// A longer term has its meaning on the next line.
constexpr std::size_t kWidestTerm = 24;

std::size_t help_width(const Channel& out) { return std::min(out.screen().value_or(Screen{}).columns, kWidestHelp); }

/// The cursor stands at `column`. A line that is full ends in `joint`, and the next one starts at `indent`.
void print_words(Channel& out, std::span<const std::string_view> words, std::size_t column, std::size_t indent,
                 std::string_view joint = {}) {
  const std::size_t width = help_width(out);
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::size_t reserved = at + 1 < words.size() ? joint.size() : 0;
    if (at > 0 && column + 1 + words[at].size() + reserved > width) {
      out << joint << '\n' << std::string(indent, ' ');
      column = indent;
    } else if (at > 0) {
      out << ' ';
      ++column;
    }
    out << words[at];
    column += words[at].size();
  }
  out << '\n';
}

/// Parts a command only outside quotes and brackets.
std::vector<std::string_view> shell_words(std::string_view command) {
  std::vector<std::string_view> words;
  std::size_t start = 0;
  char quote = 0;
  int depth = 0;
  for (std::size_t at = 0; at < command.size(); ++at) {
    const char letter = command[at];
    if (quote != 0) {
      if (letter == quote) quote = 0;
    } else if (letter == '\'' || letter == '"') {
      quote = letter;
    } else if (letter == '(' || letter == '[') {
      ++depth;
    } else if (letter == ')' || letter == ']') {
      --depth;
    } else if (letter == ' ' && depth <= 0) {
      words.push_back(command.substr(start, at - start));
      start = at + 1;
    }
  }
  words.push_back(command.substr(start));
  return words;
}

}  // namespace

std::string_view version() { return JERTL_VERSION; }

HelpRow help_row(const Option& option) {
  HelpRow row{spelling(option), std::string(option.help)};
  if (option.letter != 0) row.term = fmt::format("-{}, {}", option.letter, row.term);
  if (!option.value.empty()) row.term += fmt::format(" {}", option.value);
  if (!option.choices.empty()) row.meaning += fmt::format(" (one of: {})", option.choices);
  if (option.repeats) row.meaning += " (repeatable)";
  return row;
}

void print_wrapped(Channel& out, std::string_view text, std::size_t indent) {
  print_words(out, split(text, ' '), indent, indent);
}

void print_rows(Channel& out, std::string_view heading, std::span<const HelpRow> rows) {
  std::size_t width = 0;
  for (const HelpRow& row : rows) {
    if (row.term.size() <= kWidestTerm) width = std::max(width, row.term.size());
  }
  out << '\n';
  out.paint(Style::bold, heading) << ":\n";
  for (const HelpRow& row : rows) {
    out << "  ";
    out.paint(Style::cyan, row.term);
    out << (row.term.size() <= width ? std::string(width - row.term.size() + 2, ' ')
                                     : '\n' + std::string(width + 4, ' '));
    print_wrapped(out, row.meaning, width + 4);
  }
}

void print_examples(Channel& out, std::span<const Example> examples) {
  if (examples.empty()) return;
  out << '\n';
  out.paint(Style::bold, "Examples") << ":\n";
  for (const Example& example : examples) {
    out.paint(Style::dim, fmt::format("  # {}", example.purpose)) << "\n  ";
    print_words(out, shell_words(example.command), 2, 6, " \\");
  }
}

void print_help(Channel& out, std::string_view invoked_as, const Usage& usage) {
  print_wrapped(out, fmt::format("{}.", usage.summary), 0);
  out << '\n';
  out.paint(Style::bold, "Usage") << ": ";
  const std::size_t margin = std::string_view("Usage: ").size();
  print_words(out, shell_words(fmt::format("{} {}", invoked_as, usage.synopsis)), margin, margin + 2);
  for (const std::string_view paragraph : split(usage.details, '\n')) {
    out << '\n';
    print_wrapped(out, paragraph, 0);
  }
  print_examples(out, usage.examples);
  for (const OptionGroup& group : usage.groups) {
    std::vector<HelpRow> rows(group.options.size());
    std::ranges::transform(group.options, rows.begin(), help_row);
    print_rows(out, group.heading, rows);
  }
}

}  // namespace jertl::console
