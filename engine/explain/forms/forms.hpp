// The written forms of explanations. Those of a proof never recurse, nor repeat a shared part without bound.
#pragma once

#include <cstdint>
#include <functional>
#include <ostream>
#include <string_view>

#include "jertl/explanation.hpp"

namespace jertl::engine::explain {

enum class Emphasis : std::uint8_t { subject, aside, rule, difference };

/// Where text for people goes.
struct Page {
  std::ostream& out;
  /// Writes text to `out` so that it stands out. Unset, all text is plain.
  std::function<void(Emphasis, std::string_view)> painter;

  std::ostream& paint(Emphasis emphasis, std::string_view text) const {
    if (!painter) return out << text;
    painter(emphasis, text);
    return out;
  }
};

/// An indented tree for each fact asked about. A fact's proof is shown once, and a deep one goes on in numbered parts.
void print_proof(const Page& page, const Proof& proof);
/// One tree a line. In a tree that would be huge, a derived fact that comes again is marked, and has no premises.
void print_proof_as_json(std::ostream& out, const Proof& proof);
/// One graph for Graphviz, with a node for each fact.
void print_proof_as_dot(std::ostream& out, const Proof& proof);

/// The condition on one line, and all else indented under it.
void print_obstacle(const Page& page, const Obstacle& obstacle, std::size_t indent = 0);
/// One tree on one line.
void print_obstacle_as_json(std::ostream& out, const Obstacle& obstacle);
void print_obstacle_as_dot(std::ostream& out, const Obstacle& obstacle);

}  // namespace jertl::engine::explain
