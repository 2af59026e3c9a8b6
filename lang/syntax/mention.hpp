// The names in a text and what they stand for, as an editor needs them.
#pragma once

#include <optional>

#include "lang/syntax/source.hpp"

namespace jertl::lang {

enum class Role { variable, kind, matcher, transform, builtin, collate, ruleset, rule, test, constant, table };

struct Mention {
  Role role = Role::variable;
  std::string name;
  Span span;
  /// Where a variable is first bound. For other names it is set where they are declared, and is all the declaration.
  std::optional<Span> origin;
  bool concludes = false;  // a kind that is a conclusion's target
};

}  // namespace jertl::lang
