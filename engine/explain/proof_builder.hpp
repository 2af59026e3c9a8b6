// Writes out the proofs of facts: each step with its premises, what had to be absent, and what went into its totals.
#pragma once

#include "engine/explain/inquiry.hpp"
#include "jertl/explanation.hpp"

namespace jertl::engine::explain {

/// The proof of each fact that `conditions` match. Spans refer to `files`.
Proof prove_matches(RuleProgram& program, const std::vector<lang::SourceFile>& files,
                    const lang::Conditions& conditions, const Bindings& known);

}  // namespace jertl::engine::explain
