// Times requests over many reference facts, and the forks that share them.
#pragma once

#include <cstdint>

namespace jertl::decide {

/// Prints the cost of loading `customers` facts, that of a fork, and the spread of `requests` requests to a fork.
void time_over_reference_facts(std::int64_t customers, std::int64_t requests);

}  // namespace jertl::decide
