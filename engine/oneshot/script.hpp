// A one-shot operation, checked for one list of supplied names.
#pragma once

#include "lang/driver/compile.hpp"

namespace jertl::engine {

struct Script {
  lang::Operation operation;
  std::vector<std::string> supplied;  // the first slots
};

/// A script with the same matches in the same order, whose template gives what each pattern matched: the filled
/// pattern, or for conditions an object of those under their targets' names.
Script mirror_of(const Script& script);

}  // namespace jertl::engine
