// The fault for a store whose bytes are not what was written.
#pragma once

#include <string>
#include <string_view>

#include "store/base/faults.hpp"

namespace jertl::store::disk {

[[noreturn]] inline void throw_damaged(std::string_view symptom) {
  throw StoreFault("the store is damaged: " + std::string(symptom) + "; restore it from a backup");
}

inline void require_sound(bool sound, std::string_view symptom) {
  if (!sound) [[unlikely]] {
    throw_damaged(symptom);
  }
}

}  // namespace jertl::store::disk
