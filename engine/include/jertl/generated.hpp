// What the code that `jertl compile` writes needs from the library. Other code has no use for it.
#pragma once

#include <cstddef>
#include <string_view>

#include "jertl/processors.hpp"
#include "jertl/rules.hpp"

namespace jertl::generated {

/// Compiles a module and its imports from `text`, without reading any file. Throws RulesError.
Rules unpack(std::string_view text, std::size_t max_depth);

/// For a processor that names a declaration of `module`.
ProcessorOptions options(const Rules& module);

}  // namespace jertl::generated
