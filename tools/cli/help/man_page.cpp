// Writes the man page, in roff, from the commands' usage tables.
#include <algorithm>
#include <ostream>
#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/help/overview.hpp"

namespace jertl::cli {
namespace {

/// One line of roff that prints as `text`.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\': line += "\\e"; break;
      case '-': line += "\\-"; break;
      case '\'': line += "\\(aq"; break;
      case '`': line += "\\(ga"; break;
      case '~': line += "\\(ti"; break;
      default: line += c;
    }
  }
  return line + '\n';
}

void print_man_row(std::ostream& out, const console::HelpRow& row) {
  out << ".TP\n\\fB" << roff_line(row.term) << "\\fR" << roff_line(row.meaning);
}

void print_man_body(std::ostream& out, const console::Usage& usage) {
  for (const std::string_view paragraph : console::split(usage.details, '\n')) out << ".PP\n" << roff_line(paragraph);
  for (const console::Example& example : usage.examples) {
    out << ".PP\n" << roff_line(std::string(example.purpose) + ':');
    out << ".RS\n.EX\n" << roff_line(example.command) << ".EE\n.RE\n";
  }
}

void print_man_options(std::ostream& out, const OptionGroup& group) {
  for (const Option& option : group.options) print_man_row(out, console::help_row(option));
}

/// A command's own options stand with it. The other groups are shared, so it only names them and adds them to `shared`.
void print_man_command(std::ostream& out, const console::Usage& usage, std::vector<OptionGroup>& shared) {
  out << ".SS " << roff_line("jertl " + std::string(usage.name) + ' ' + std::string(usage.synopsis));
  out << roff_line(std::string(usage.summary) + '.');
  print_man_body(out, usage);
  std::string others;
  for (const OptionGroup& group : usage.groups) {
    if (group.heading == "Options") {
      print_man_options(out, group);
      continue;
    }
    others.append(others.empty() ? "Also takes the options under: " : "; ").append(group.heading);
    if (std::ranges::find(shared, group.heading, &OptionGroup::heading) == shared.end()) shared.push_back(group);
  }
  if (!others.empty()) out << ".PP\n" << roff_line(others + '.');
}

}  // namespace

void print_man_page(std::ostream& out) {
  const console::Usage usage = overview();
  out << R"(.TH JERTL 1 "" "jertl )" << console::version() << "\" \"User Commands\"\n";
  out << ".SH NAME\njertl \\- " << usage.summary << '\n';
  out << ".SH SYNOPSIS\n.B jertl\n" << roff_line(usage.synopsis) << ".SH DESCRIPTION\n";
  print_man_body(out, usage);

  out << ".SH COMMANDS\n";
  std::vector<OptionGroup> shared;
  for (const Command& command : all_commands()) print_man_command(out, command.usage, shared);

  out << ".SH SHARED OPTIONS\n";
  print_man_options(out, {"", all_options(usage)});
  for (const OptionGroup& group : shared) {
    out << ".SS " << roff_line(group.heading);
    print_man_options(out, group);
  }

  out << ".SH EXIT STATUS\n";
  for (const console::HelpRow& row : exit_codes()) print_man_row(out, row);
  out << ".SH ENVIRONMENT\n";
  print_man_row(out, {"NO_COLOR", "when set, turns colour off"});
}

}  // namespace jertl::cli
