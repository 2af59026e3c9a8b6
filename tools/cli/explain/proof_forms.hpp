// The three forms of a proof. None recurses, and none repeats a shared part without bound.
#pragma once

#include "jertl/explanation.hpp"
#include "jertl/options.hpp"
#include "tools/console/channel.hpp"

namespace jertl::cli {

/// An indented tree for each fact asked about. A fact's proof is shown once, and a deep one goes on in numbered parts.
void print_proof(console::Channel& out, const Proof& proof, const Limits& limits);
/// One tree a line. In a tree that would be huge, a derived fact that comes again is marked, and has no premises.
void print_proof_as_json(std::ostream& out, const Proof& proof, const Limits& limits);
/// One graph for Graphviz, with a node for each fact.
void print_proof_as_dot(std::ostream& out, const Proof& proof, const Limits& limits);

}  // namespace jertl::cli
