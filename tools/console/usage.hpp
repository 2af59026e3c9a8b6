// Describes a command line as data. Parsing, --help, the man page and shell completion all read this.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace jertl::console {

struct Option {
  std::string_view name;   ///< Without its dashes.
  std::string_view value;  ///< What help calls its value; empty for a flag. FILE and DIR complete as paths.
  std::string_view help;
  char letter = 0;
  bool repeats = false;
  std::string_view choices;  ///< When set, the only values allowed, parted by spaces.
};

/// Options that help lists under one heading.
struct OptionGroup {
  std::string_view heading;
  std::vector<Option> options;
};

struct Example {
  std::string_view purpose;
  std::string_view command;
};

struct Usage {
  std::string_view name;
  std::string_view synopsis;  ///< What follows the name, such as `PATTERN [FILE...]`.
  std::string_view summary;   ///< One line, without a full stop.
  std::string_view details;   ///< Paragraphs, one a line.
  std::vector<OptionGroup> groups;
  std::vector<Example> examples;
};

/// Every command takes this, without listing it.
inline constexpr Option kHelp{.name = "help", .help = "print this help", .letter = 'h'};

/// The options of every group, then --help.
std::vector<Option> all_options(const Usage& usage);
/// `--name`
std::string spelling(const Option& option);
/// The parts of `text` between `separator`s, without empty ones.
std::vector<std::string_view> split(std::string_view text, char separator);

}  // namespace jertl::console
