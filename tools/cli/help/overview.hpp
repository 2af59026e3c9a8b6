// The command as a whole: its overview, its man page, and completion for shells.
#pragma once

#include <iosfwd>
#include <string_view>
#include <vector>

#include "tools/console/help.hpp"
#include "tools/console/usage.hpp"

namespace jertl::cli {

/// The usage of `jertl` itself.
console::Usage overview();
std::vector<console::HelpRow> exit_codes();

void print_overview(console::Channel& out);
void print_man_page(std::ostream& out);
void print_bash_completion(std::ostream& out);
void print_zsh_completion(std::ostream& out);

}  // namespace jertl::cli
