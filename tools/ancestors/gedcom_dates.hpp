// The year in a GEDCOM date.
#pragma once

#include <string>
#include <string_view>

namespace jertl::ancestors {

/// `24 MAY 1819` gives `1819`, and `ABT 194 B.C.` gives `c. 194 BC`. A French Republican or Hebrew date gives the
/// Gregorian year. Of a range it is the later end. Empty if there is no year.
std::string year_in(std::string_view date);

}  // namespace jertl::ancestors
