// Replays a proof with the naive evaluator's matching, one step at a time.
#pragma once

#include <string>

#include "jertl/explanation.hpp"
#include "tests/model/naive/matching.hpp"

namespace jertl::trial {

/// The first flaw of `proof`, in words, or "" if it has none. `memory` holds all that is true under the rules of
/// `module`, which has one file. A derived step must follow by its rule from the facts that it cites, and use them all.
std::string flaw_in(const Proof& proof, const lang::Module& module, const naive::Memory& memory);

}  // namespace jertl::trial
