// --attach: SQLite tables that the rules read as kinds.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "jertl/source.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {

OptionGroup attach_options();

/// Opens each table that the command line attaches, under the name of its kind.
std::map<std::string, std::shared_ptr<Source>> open_attached(const Arguments& arguments);

}  // namespace jertl::cli
