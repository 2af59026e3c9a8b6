// Chooses the order in which a bulk join binds its variables.
#pragma once

#include "engine/join/bulk/estimates.hpp"
#include "engine/join/bulk/join_plan.hpp"

namespace jertl::engine::bulk {

/// Binds variables. An atom is probed as soon as it lacks only one, and its group then waits for that one.
struct Move {
  enum class Form : std::uint8_t {
    intersect,  // the groups that wait for `variable`
    narrow,     // those, and the projections of the atoms that lack other variables too
    scan,       // binds all that `atom` lacks but `variable`
  };

  Form form = Form::intersect;
  Variable variable = 0;
  std::size_t atom = 0;
};

struct JoinOrder {
  std::vector<Move> moves;
  unsigned member = 0;  // the column of the head that its sets hold
  double cost = 0;
};

/// What the search and the writer of a plan must agree on.
struct Binding {
  Binding(const Rule& of_rule, unsigned head_member);

  /// `bound`, and what the calls that are then ready bind.
  Variables with_calls(Variables bound) const;
  Variables after(Variables bound, const Move& move) const;
  /// Whether the move is the last, and its sets can be concluded whole.
  bool emits_set(Variables bound, const Move& move) const;
  /// Whether the move intersects a projection of the atom.
  bool narrows_by(Variables bound, const Move& move, std::size_t atom) const;
  /// The layout by which an atom gives sets of `variable`, once `bound` are.
  store::Layout layout_of(std::size_t atom, Variables bound, Variable variable) const;
  /// Likewise for an atom that lacks at most one variable.
  store::Layout probe_layout(std::size_t atom, Variables bound) const;

  const Rule& rule;
  std::vector<Variables> atoms;
  Variables all;
  Variable member;
  Variables head_key = 0;
  /// A `!=` between the member and a variable of the key, which can wait until a set is concluded.
  std::optional<std::size_t> exclusion;
};

JoinOrder choose_order(const Rule& rule, Estimates& estimates);
/// The best that starts with a scan of `delta` by the key of the conclusions, if they share one. The atom `delta` reads
/// what the head concludes.
std::optional<JoinOrder> choose_order_to_chase(const Rule& rule, std::size_t delta, Estimates& estimates);
JoinPlan write_plan(const Rule& rule, const JoinOrder& order);
/// For such an order. Nothing unless its plan can chase.
std::optional<JoinPlan> write_chasing_plan(const Rule& rule, const JoinOrder& order);

}  // namespace jertl::engine::bulk
