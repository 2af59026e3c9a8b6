// The engine's way into the public classes.
#pragma once

#include <utility>

#include "jertl/rules.hpp"

namespace jertl::engine {

struct Access {
  static const CompiledRules& compiled(const Rules& rules) { return *rules.compiled_; }

  template <class Public>
  static auto& state(const Public& object) {
    return *object.state_;
  }

  template <class Public, class... Parts>
  static Public make(Parts&&... parts) {
    return Public(std::forward<Parts>(parts)...);
  }
};

}  // namespace jertl::engine
