// Prints --help from a usage table.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "tools/console/channel.hpp"
#include "tools/console/usage.hpp"

namespace jertl::console {

inline constexpr Option kVersion{.name = "version", .help = "print the version", .letter = 'V'};

std::string_view version();

struct HelpRow {
  std::string term;
  std::string meaning;
};

/// `-f, --file FILE` and what it does.
HelpRow help_row(const Option& option);

/// `invoked_as` is what the user types before the operands, such as `jertl run`.
void print_help(Channel& out, std::string_view invoked_as, const Usage& usage);
/// Fits `text` to the terminal, or to 80 columns. The cursor stands at column `indent`, where each line starts.
void print_wrapped(Channel& out, std::string_view text, std::size_t indent);
void print_rows(Channel& out, std::string_view heading, std::span<const HelpRow> rows);
void print_examples(Channel& out, std::span<const Example> examples);

}  // namespace jertl::console
