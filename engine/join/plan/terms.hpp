// Finds what an index could do for each fact goal.
#pragma once

#include "engine/join/plan/body.hpp"

namespace jertl::engine {

/// Fills the terms of the fact goals of `scope` itself, from their patterns and from the goals beside them.
void find_terms(Scope& scope, const Body& body, Pool& pool);

/// Adds the terms that `match` gives a fact which already has `terms`, if they say where its target stands. Says
/// whether they do.
bool extend_terms(std::vector<Term>& terms, const Goal& match, Pool& pool);

/// The terms that a formula gives a fact goal whose own terms are known. Its columns are tame; its operands need not
/// be.
std::vector<Term> terms_in(const Formula& conjunct, const Goal& fact, const Body& body, Pool& pool);

/// The pinned value of a literal.
Value constant_of(const lang::Literal& literal, Pool& pool);

}  // namespace jertl::engine
