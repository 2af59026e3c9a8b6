// Spells a user's names and text safely in C++.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace jertl::lang {

/// Hands out the identifiers of one scope.
class CppNames {
 public:
  /// `wanted` where C++ allows it and it is free; else as near as can be, with `_` or a number after it.
  std::string take(std::string_view wanted);

 private:
  std::set<std::string> taken_;
};

/// Adjacent string literals in ASCII, one for each line of `text`, each after a line break and `indent`.
std::string cpp_literal(std::string_view text, std::string_view indent);

}  // namespace jertl::lang
