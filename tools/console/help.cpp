// Lays help out in wrapped paragraphs and two columns.
#include "tools/console/help.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "jertl/version.hpp"

namespace jertl::console {
namespace {

constexpr std::size_t kHelpWidth = 100;

/// The cursor stands at column `indent`, where the following lines start too.
void print_wrapped(Channel& out, std::string_view text, std::size_t indent) {
  std::size_t column = indent;
  for (const std::string_view word : split(text, ' ')) {
    if (column > indent && column + 1 + word.size() > kHelpWidth) {
      out << '\n' << std::string(indent, ' ');
      column = indent;
    } else if (column > indent) {
      out << ' ';
      ++column;
    }
    out << word;
    column += word.size();
  }
  out << '\n';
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

void print_rows(Channel& out, std::string_view heading, std::span<const HelpRow> rows) {
  std::size_t width = 0;
  for (const HelpRow& row : rows) width = std::max(width, row.term.size());
  out << '\n';
  out.paint(Style::bold, heading) << ":\n";
  for (const HelpRow& row : rows) {
    out << "  ";
    out.paint(Style::cyan, row.term) << std::string(width - row.term.size() + 2, ' ');
    print_wrapped(out, row.meaning, width + 4);
  }
}

void print_examples(Channel& out, std::span<const Example> examples) {
  if (examples.empty()) return;
  out << '\n';
  out.paint(Style::bold, "Examples") << ":\n";
  for (const Example& example : examples) {
    out.paint(Style::dim, fmt::format("  # {}", example.purpose)) << "\n  " << example.command << '\n';
  }
}

void print_help(Channel& out, std::string_view invoked_as, const Usage& usage) {
  out << usage.summary << ".\n\n";
  out.paint(Style::bold, "Usage") << ": " << invoked_as << ' ' << usage.synopsis << '\n';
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
