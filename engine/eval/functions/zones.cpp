// cctz reads the zones. It would also open any path, and remembers each name that it is asked for, so it is handed
// only the names of files of the database.
#include "engine/eval/functions/zones.hpp"

#include <cctz/time_zone.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

namespace jertl::engine {
namespace {

std::filesystem::path zone_folder() {
  const char* named = std::getenv("TZDIR");  // as cctz does
  return named != nullptr && *named != '\0' ? named : "/usr/share/zoneinfo";
}

std::string first_line_of(const std::filesystem::path& file) {
  std::string line;
  std::ifstream input(file);
  std::getline(input, line);
  return line;
}

std::string read_zone_version() {
  constexpr std::string_view kLabel = "# version ";
  const std::filesystem::path folder = zone_folder();
  if (const std::string line = first_line_of(folder / "tzdata.zi"); line.starts_with(kLabel)) {
    return line.substr(kLabel.size());
  }
  if (std::string line = first_line_of(folder / "+VERSION"); !line.empty()) return line;
  std::error_code problem;
  const auto written = std::filesystem::last_write_time(folder / "UTC", problem);
  return problem ? "none" : fmt::format("written {}", written.time_since_epoch().count());
}

/// Each part of a zone's name starts with a capital. That leaves out `..` and the folder's other files: its tables,
/// `localtime`, which is the machine's own zone, and the copies under `posix` and `right`.
bool is_zone_name(std::string_view name) {
  constexpr std::size_t kLongestName = 100;
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  char before = '/';
  for (const char letter : name) {
    const bool is_allowed = is_capital(letter) || (letter >= 'a' && letter <= 'z') ||
                            (letter >= '0' && letter <= '9') ||
                            std::string_view("/_+-").find(letter) != std::string_view::npos;
    if (before == '/' ? !is_capital(letter) : !is_allowed) return false;
    before = letter;
  }
  return before != '/' && name.size() <= kLongestName;
}

/// Null if there is none. Each thread keeps the zones that it has met, because cctz takes a lock to find one.
const cctz::time_zone* find_zone(std::string_view name) {
  thread_local std::map<std::string, cctz::time_zone, std::less<>> known;
  if (const auto found = known.find(name); found != known.end()) return &found->second;
  std::error_code problem;
  if (name != "UTC" && !(is_zone_name(name) && std::filesystem::is_regular_file(zone_folder() / name, problem))) {
    return nullptr;
  }
  cctz::time_zone zone;
  if (!cctz::load_time_zone(std::string(name), &zone)) return nullptr;
  return &known.emplace(name, zone).first->second;
}

}  // namespace

std::string zone_database_version() {
  static const std::string version = read_zone_version();
  return version;
}

std::optional<std::chrono::seconds> offset_at_instant(std::string_view zone, std::chrono::sys_seconds instant) {
  const cctz::time_zone* found = find_zone(zone);
  if (found == nullptr) return std::nullopt;
  return std::chrono::seconds(found->lookup(instant).offset);
}

std::optional<std::chrono::seconds> offset_at_reading(std::string_view zone, std::chrono::local_seconds reading) {
  const cctz::time_zone* found = find_zone(zone);
  if (found == nullptr) return std::nullopt;
  const cctz::civil_second civil = cctz::civil_second() + reading.time_since_epoch().count();
  return reading.time_since_epoch() - found->lookup(civil).pre.time_since_epoch();
}

}  // namespace jertl::engine
