// Writes completion scripts for bash and zsh from the commands' usage tables.
#include <fmt/core.h>

#include <ostream>
#include <string>

#include "tools/cli/command.hpp"
#include "tools/cli/help/overview.hpp"

namespace jertl::cli {
namespace {

void print_bash_case(std::ostream& out, const console::Usage& usage) {
  std::string names;
  out << "    " << usage.name << ")\n      case $previous in\n";
  for (const Option& option : all_options(usage)) {
    names += ' ' + spelling(option);
    if (!option.choices.empty()) out << fmt::format("        {}) choices='{}' ;;\n", spelling(option), option.choices);
  }
  out << fmt::format("        *) [[ $current == -* ]] && choices='{}' ;;\n      esac ;;\n", names.substr(1));
}

/// `text` as it may stand in a description inside single quotes.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') escaped += '\\';
    escaped += c == '\'' ? R"('\'')" : std::string(1, c);
  }
  return escaped;
}

std::string zsh_action(const Option& option) {
  if (!option.choices.empty()) return fmt::format("({})", option.choices);
  if (option.value == "DIR") return "_directories";
  return option.value == "FILE" || option.value == "RULES" ? "_files" : " ";
}

void print_zsh_case(std::ostream& out, const console::Usage& usage) {
  out << "  " << usage.name << ") _arguments -S \\\n";
  for (const Option& option : all_options(usage)) {
    const std::string value = option.value.empty() ? "" : fmt::format(":{}:{}", option.value, zsh_action(option));
    out << fmt::format("    '{}{}[{}]{}' \\\n", option.repeats ? "*" : "", spelling(option), zsh_text(option.help),
                       value);
  }
  out << "    '*:file:_files' ;;\n";
}

}  // namespace

void print_bash_completion(std::ostream& out) {
  out << R"(# bash completion for jertl
_jertl() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
  case ${COMP_WORDS[1]} in
)";
  std::string names = "--help --version help";
  for (const Command& command : all_commands()) {
    names.append(" ").append(command.usage.name);
    print_bash_case(out, command.usage);
  }
  out << "  esac\n  [[ $COMP_CWORD == 1 || $previous == help ]] && choices='" << names << R"('
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}
complete -o default -F _jertl jertl
)";
}

void print_zsh_completion(std::ostream& out) {
  const std::vector<Command> commands = all_commands();
  out << "#compdef jertl\nif (( CURRENT == 2 )); then\n  local -a names=(\n";
  for (const Command& command : commands) {
    out << fmt::format("    '{}:{}'\n", command.usage.name, zsh_text(command.usage.summary));
  }
  out << "  )\n  _describe command names\n  return\nfi\nshift words\n(( CURRENT-- ))\ncase $words[1] in\n";
  for (const Command& command : commands) print_zsh_case(out, command.usage);
  out << "esac\n";
}

}  // namespace jertl::cli
