// Writes the C++ that builds a module into a program.
#pragma once

#include "lang/syntax/module.hpp"

namespace jertl::lang {

struct CppModule {
  std::string header;
  std::string source;
};

/// The source includes the header as `stem`.jertl.hpp, and holds `packed`, the module's text as the library unpacks it.
/// `stem` has no quote, backslash or control character.
CppModule write_cpp_module(const Module& module, const std::string& stem, std::string_view packed,
                           std::size_t max_depth);

}  // namespace jertl::lang
