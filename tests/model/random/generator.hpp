// One scenario for each seed.
#pragma once

#include "tests/model/random/scenario.hpp"

namespace jertl::trial {

enum class Flavour {
  deriving,  // every sort of condition, keys and calls, on a few facts
  chains,    // paths through kinds of two fields, on a few facts
  graphs,    // the same, on graphs large enough for bitmaps
  acting,    // deriving rules, action rules and commands
};

Scenario random_scenario(Flavour flavour, bool is_stored, unsigned seed);

}  // namespace jertl::trial
