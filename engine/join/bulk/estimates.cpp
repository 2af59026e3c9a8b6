#include "engine/join/bulk/estimates.hpp"

#include <algorithm>

namespace jertl::engine::bulk {

Estimates::Estimates(const Rule& rule, std::optional<std::size_t> delta, double runs, Estimates* before)
    : rule_(rule),
      delta_(delta),
      share_(1 / runs),
      before_(before),
      distinct_(rule.atoms.size()),
      words_(rule.frame.size()) {
  for (const Atom& atom : rule.atoms) all_ |= atom_variables_.emplace_back(atom.variables());
  for (const Test& test : rule.tests) all_ |= variable_bit(test.binds);
  all_ |= rule.constants;
}

double Estimates::distinct(std::size_t atom, Variables variables) {
  variables &= atom_variables_[atom] & ~rule_.constants;
  if (variables == 0) return 1;
  if (const auto known = distinct_[atom].find(variables); known != distinct_[atom].end()) return known->second;
  const Atom& written = rule_.atoms[atom];
  double count = 1;
  if (written.relation == nullptr) {
    for_each_variable(variables, [&](Variable variable) { count *= before_->ids_of(variable); });
    count = std::clamp(before_->matches(before_->all()), 1.0, count);
  } else {
    store::IdTuple tuple;
    const Columns fixed = written.columns_of(rule_.constants);
    store::for_each_column(fixed, [&](unsigned column) { tuple[column] = rule_.frame[written.columns[column]]; });
    count = written.relation->statistics().distinct(written.columns_of(variables), fixed, tuple.data());
  }
  return distinct_[atom][variables] = count;
}

double Estimates::ids_of(Variable variable) {
  double fewest = 0;
  for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
    if (rule_.atoms[atom].negated || !includes(atom_variables_[atom], variable_bit(variable))) continue;
    const double count = distinct(atom, variable_bit(variable));
    fewest = fewest == 0 ? count : std::min(fewest, count);
  }
  return std::max(fewest, 1.0);
}

// Where atoms meet in a variable, the ids of the one that has fewest are taken to be among those of the others.
double Estimates::matches(Variables bound) {
  bound &= ~rule_.constants;
  if (const auto known = matches_.find(bound); known != matches_.end()) return known->second;
  double count = 1;
  for (std::size_t atom = 0; atom < rule_.atoms.size(); ++atom) {
    if (rule_.atoms[atom].negated) continue;
    count *= distinct(atom, bound);
    for_each_variable(bound & atom_variables_[atom],
                      [&](Variable variable) { count /= distinct(atom, variable_bit(variable)); });
  }
  for_each_variable(bound, [&](Variable variable) { count *= ids_of(variable); });
  return matches_[bound] = count;
}

double Estimates::words(Variable variable) {
  double& most = words_[variable];
  if (most != 0) return most;
  most = 1;
  for (const Atom& atom : rule_.atoms) {
    store::for_each_column(atom.columns_of(variable_bit(variable)), [&](unsigned column) {
      most = std::max(most,
                      atom.relation != nullptr ? atom.relation->statistics().words(column) : before_->words(variable));
    });
  }
  return most;
}

double Estimates::regrouping_cost(Tuples& relation, store::Layout layout) const {
  constexpr double kForEachTuple = 20;
  constexpr double kForEachWord = 15;
  constexpr double kForEachGroup = 80;
  if (relation.empty()) return 0;
  const auto groups = static_cast<double>(relation.whole().groups());
  const unsigned member = relation.whole().layout().member;
  const double new_groups = kForEachGroup * std::popcount(layout.key) * relation.statistics().distinct(layout.key);
  const double sparse = kForEachTuple * static_cast<double>(relation.size());
  if ((layout.key & store::column_bit(member)) == 0) return new_groups + std::min(sparse, 3 * kForEachTuple * groups);
  return new_groups + std::min(sparse, kForEachWord * groups * relation.statistics().words(member));
}

double Estimates::grouping_cost(std::size_t atom, store::Layout layout) {
  Tuples* const relation = rule_.atoms[atom].relation;
  if (relation == nullptr) return 0;
  if (relation->find_grouping(layout) != nullptr) return 0;
  return regrouping_cost(*relation, layout) * (atom == delta_ ? 1 : share_);
}

double Estimates::head_grouping_cost(store::Layout layout) {
  Tuples* const relation = rule_.head.relation;
  if (relation == nullptr || relation->find_grouping(layout) != nullptr) return 0;
  return 2 * regrouping_cost(*relation, layout) * share_;
}

}  // namespace jertl::engine::bulk
