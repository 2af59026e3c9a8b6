// How many matches a part of a rule is likely to have, and what the operators are likely to cost.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "engine/join/bulk/rule.hpp"

namespace jertl::engine::bulk {

/// Costs are in nanoseconds, roughly. A relation may be null, for the result of a join that has not run.
class Estimates {
 public:
  /// `delta` is the atom whose relation is read once only. The groupings of the others are likely to serve `runs` runs.
  /// `before` tells of the join whose result the null relation is. It and the rule outlive this.
  Estimates(const Rule& rule, std::optional<std::size_t> delta, double runs, Estimates* before = nullptr);

  /// The combinations of `variables` in one atom.
  double distinct(std::size_t atom, Variables variables);
  /// The combinations of `bound` that all atoms allow.
  double matches(Variables bound);
  /// The size of a set of an atom's `variable`, once `bound` are.
  double fanout(std::size_t atom, Variables bound, Variable variable) {
    return distinct(atom, bound | variable_bit(variable)) / distinct(atom, bound);
  }
  /// To pass once over a set of `size` ids of `variable`.
  double set_cost(Variable variable, double size) { return std::min(1.5 * size, 8 + words(variable) / 4); }
  /// To give an atom's relation this layout, if it lacks it.
  double grouping_cost(std::size_t atom, store::Layout layout);
  /// Likewise for the head's, with what it costs to go on keeping up the layouts that it has.
  double head_grouping_cost(store::Layout layout);

  Variables all() const { return all_; }

 private:
  double words(Variable variable);
  double ids_of(Variable variable);
  double size_of(std::size_t atom) { return distinct(atom, all_); }
  double regrouping_cost(Tuples& relation, store::Layout layout) const;

  const Rule& rule_;
  std::optional<std::size_t> delta_;
  double share_;  // of a grouping's cost that one run bears
  Estimates* before_;
  Variables all_ = 0;
  std::vector<Variables> atom_variables_;
  std::vector<boost::unordered_flat_map<Variables, double>> distinct_;
  boost::unordered_flat_map<Variables, double> matches_;
  std::vector<double> words_;
};

}  // namespace jertl::engine::bulk
