// JERTL_SEEDS=N plays N seeds of each sort, and JERTL_FIRST_SEED says where they start.
#pragma once

#include <cstdlib>
#include <string>

namespace jertl::trial {

struct Seeds {
  explicit Seeds(unsigned usual_count)
      : first(setting("JERTL_FIRST_SEED", 0)), end(first + setting("JERTL_SEEDS", usual_count)) {}

  static unsigned setting(const char* variable, unsigned otherwise) {
    const char* const text = std::getenv(variable);
    return text == nullptr ? otherwise : static_cast<unsigned>(std::stoul(text));
  }

  unsigned first;
  unsigned end;
};

}  // namespace jertl::trial
