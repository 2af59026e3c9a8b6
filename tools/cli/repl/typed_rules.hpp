// The rules of the prompt: those of a file or a store, and the declarations that were typed on top of them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "jertl/rules.hpp"

namespace jertl::cli {

struct TypedRules {
  Rules loaded;
  std::vector<std::string> declarations;

  /// Replaces a typed declaration of the same sort and name, except that a transform gains a clause.
  void declare(std::string_view declaration);
  /// The declarations, as they would stand in a file.
  std::string text() const;
  /// Throws RulesError.
  Rules compile() const;
};

}  // namespace jertl::cli
