#include "tools/cli/session/attaching.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "jertl/sqlite.hpp"

namespace jertl::cli {
namespace {

constexpr Option kAttach{.name = "attach",
                         .value = "NAME=FILE:TABLE",
                         .help = "let rules read a SQLite table as the kind NAME, by its primary key",
                         .repeats = true};
constexpr Option kJsonColumn{.name = "json-column",
                             .value = "NAME=COLUMN",
                             .help = "a column of that table whose text is JSON, though it is not declared so",
                             .repeats = true};

/// Both names may hold colons. The file is the longest start that exists, or else all before the last colon.
std::size_t end_of_file_name(const std::string& place) {
  std::size_t end = place.rfind(':');
  for (std::size_t colon = place.find(':'); colon != std::string::npos; colon = place.find(':', colon + 1)) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(place.substr(0, colon), ignored)) end = colon;
  }
  return end;
}

}  // namespace

OptionGroup attach_options() { return {"SQLite tables", {kAttach, kJsonColumn}}; }

std::map<std::string, std::shared_ptr<Source>> open_attached(const Arguments& arguments) {
  std::map<std::string, SqliteOptions> options;
  for (const auto& [name, column] : arguments.pairs(kJsonColumn)) options[name].json_columns.push_back(column);

  std::map<std::string, std::shared_ptr<Source>> sources;
  for (const auto& [name, place] : arguments.pairs(kAttach)) {
    const std::size_t end = end_of_file_name(place);
    if (end == std::string::npos || end == 0 || end + 1 == place.size()) {
      throw console::wrong_value(kAttach, fmt::format("{}={}", name, place), kAttach.value);
    }
    if (sources.contains(name)) throw UsageError(fmt::format("--attach names `{}` twice", name));
    sources[name] = sqlite_source(place.substr(0, end), place.substr(end + 1), options[name]);
  }
  for (const auto& [name, its_options] : options) {
    if (!sources.contains(name)) throw UsageError(fmt::format("--json-column names `{}`, which is not attached", name));
  }
  return sources;
}

}  // namespace jertl::cli
