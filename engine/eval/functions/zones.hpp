// Time zones, from the system's copy of the IANA database: the folder that TZDIR names, or /usr/share/zoneinfo.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace jertl::engine {

/// The database's release, such as "2025b", as it was when first asked for. Where the database does not say, it is a
/// text that changes with its files, and "none" where there is no database.
std::string zone_database_version();

// Both give nothing unless `zone` is the name of a zone of the database. A name is never read as a path.

/// How far the zone's clocks are ahead of UTC at that instant.
std::optional<std::chrono::seconds> offset_at_instant(std::string_view zone, std::chrono::sys_seconds instant);
/// The same for a reading of those clocks. One that they skip or repeat has the offset from before the change.
std::optional<std::chrono::seconds> offset_at_reading(std::string_view zone, std::chrono::local_seconds reading);

}  // namespace jertl::engine
