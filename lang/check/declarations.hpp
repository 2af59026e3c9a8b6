// Checks each sort of declaration on its own.
#pragma once

#include "lang/check/resolver.hpp"

namespace jertl::lang {

/// A parsed declaration.
struct Declared {
  Word name;
  Span whole;
  Unit unit;
};

/// `ruleset` is the one that the rule stands in, or empty.
Rule check_rule(const Declared& declared, std::string_view ruleset, Environment& environment);
KindDeclaration check_kind(const Declared& declared, Environment& environment);
Function::Clause check_clause(const Declared& declared, Environment& environment);
/// Sets the constant's definition and variables.
void check_constant(const Declared& declared, Constant& constant, Environment& environment);
Collate check_collate(const Declared& declared, Environment& environment);
Test check_test(const Declared& declared, Environment& environment);

}  // namespace jertl::lang
