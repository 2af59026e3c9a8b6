// The release of these headers. The build reads its version from here.
#pragma once

// NOLINTBEGIN(modernize-macro-to-enum): they are for `#if`
#define JERTL_VERSION_MAJOR 1
#define JERTL_VERSION_MINOR 1
#define JERTL_VERSION_PATCH 0
// NOLINTEND(modernize-macro-to-enum)

#define JERTL_VERSION "1.1.0"

#define JERTL_VERSION_AT_LEAST(major, minor) \
  (JERTL_VERSION_MAJOR > (major) || (JERTL_VERSION_MAJOR == (major) && JERTL_VERSION_MINOR >= (minor)))
