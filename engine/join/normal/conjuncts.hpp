// Brings every condition that is not a fact's to one normal form: an `and` of formulas over slots.
//
// So `{"at": <<@ > t>>}`, a guard after the pattern, a matcher that wraps the guard and a `:=` that names one side of
// it all come to the same, and so do `x | null`, `or` in a guard and `or` between guards.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

/// Fills in Goal::conjuncts, Goal::tame and Body::variables.
void find_conjuncts(Body& body);

/// The conjunct that a formula is, as it stands.
Conjunct conjunct_of(const Formula& formula, const Body& body);

/// The slots that a formula reads, without the locals of its inline functions and `collect`s.
std::vector<Slot> needs_of(const lang::Expression& formula, const Body& body);

}  // namespace jertl::engine
