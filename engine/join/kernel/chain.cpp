#include "engine/join/kernel/chain.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace jertl::kernel {
namespace {

using Variable = std::size_t;

bool is_link(const Atom& atom) { return atom.variables.front() != atom.variables.back(); }

bool mentions(const Atom& atom, Variable variable) {
  return atom.variables.front() == variable || atom.variables.back() == variable;
}

Variable far_end(const Atom& atom, Variable near) {
  return atom.variables.front() == near ? atom.variables.back() : atom.variables.front();
}

bool same_two(std::pair<Variable, Variable> pair, Variable one, Variable other) {
  return pair == std::pair(one, other) || pair == std::pair(other, one);
}

bool is_tree(const PairRule& rule) {
  std::set<Variable> reached{rule.head_variables[0]};
  for (std::size_t known = 0; std::exchange(known, reached.size()) != reached.size();) {
    for (const Atom& atom : rule.atoms) {
      if (reached.contains(atom.variables.front()) || reached.contains(atom.variables.back())) {
        reached.insert(atom.variables.begin(), atom.variables.end());
      }
    }
  }
  return reached.contains(rule.head_variables[1]) &&
         std::ranges::all_of(rule.atoms, [&](const Atom& atom) { return reached.contains(atom.variables.front()); }) &&
         std::cmp_equal(std::ranges::count_if(rule.atoms, is_link), reached.size() - 1);
}

/// Walks one rule's tree of variables, and uses each atom once.
class ChainWriter {
 public:
  ChainWriter(const PairRule& rule, std::size_t rule_index, Program& program)
      : rule_(rule), rule_index_(rule_index), program_(program) {}

  void write() {
    const auto [first, last] = rule_.head_variables;
    std::vector<const Atom*> path;
    find_path(first, last, path);
    used_.insert(path.begin(), path.end());

    std::vector<Factor> factors;
    Variable variable = first;
    append_filters(variable, factors);
    for (const Atom* atom : path) {
      factors.push_back(path.size() == 1 ? factor_of(*atom, variable) : link(*atom, variable));
      variable = far_end(*atom, variable);
      append_filters(variable, factors);
    }
    const Chain::Take take = must_differ(first, last) ? Chain::Take::unequal : Chain::Take::pairs;
    program_.chains.push_back({rule_.head, std::move(factors), take, rule_index_});
  }

 private:
  bool find_path(Variable from, Variable to, std::vector<const Atom*>& path) const {
    if (from == to) return true;
    for (const Atom& atom : rule_.atoms) {
      if (!is_link(atom) || !mentions(atom, from) || (!path.empty() && path.back() == &atom)) continue;
      path.push_back(&atom);
      if (find_path(far_end(atom, from), to, path)) return true;
      path.pop_back();
    }
    return false;
  }

  void append_filters(Variable variable, std::vector<Factor>& factors) {
    for (const Atom& atom : rule_.atoms) {
      if (mentions(atom, variable) && used_.insert(&atom).second) factors.push_back(filter(atom, variable));
    }
  }

  Factor filter(const Atom& atom, Variable variable) {
    if (atom.variables.size() == 1) return factor_of(atom, variable);
    if (!is_link(atom)) return helper({factor_of(atom, variable)}, Chain::Take::loops);
    std::vector<Factor> branch{link(atom, variable)};
    append_filters(far_end(atom, variable), branch);
    return helper(std::move(branch), Chain::Take::sources);
  }

  Factor link(const Atom& atom, Variable from) {
    const Factor factor = factor_of(atom, from);
    return must_differ(from, far_end(atom, from)) ? helper({factor}, Chain::Take::unequal) : factor;
  }

  Factor factor_of(const Atom& atom, Variable from) const {
    const std::size_t first = atom.source == Atom::Source::derived ? 0 : program_.derived_count;
    return {first + atom.relation, atom.variables.front() != from};
  }

  Factor helper(std::vector<Factor> factors, Chain::Take take) {
    program_.chains.push_back({program_.relation_count, std::move(factors), take, rule_index_});
    return {program_.relation_count++};
  }

  bool must_differ(Variable one, Variable other) const {
    return std::ranges::any_of(rule_.unequal, [&](const auto& pair) { return same_two(pair, one, other); });
  }

  const PairRule& rule_;
  std::size_t rule_index_;
  Program& program_;
  std::set<const Atom*> used_;
};

bool carries(const Chain& chain, int column, const std::vector<bool>& growing) {
  const Factor& own = column == 0 ? chain.factors.front() : chain.factors.back();
  return chain.take == Chain::Take::pairs && chain.factors.size() > 1 && own.relation == chain.head && !own.reversed &&
         std::ranges::count_if(chain.factors, [&](const Factor& factor) { return growing[factor.relation]; }) == 1;
}

}  // namespace

bool kernel_accepts(const PairRule& rule) {
  constexpr std::size_t kMostAtoms = 64;
  const auto is_well_formed = [](const Atom& atom) {
    return atom.variables.size() == 2 || (atom.variables.size() == 1 && atom.source == Atom::Source::input);
  };
  const auto is_local = [&](std::pair<Variable, Variable> pair) {
    const auto joins_them = [&](const Atom& atom) { return mentions(atom, pair.first) && mentions(atom, pair.second); };
    return pair.first != pair.second && (same_two(pair, rule.head_variables[0], rule.head_variables[1]) ||
                                         std::ranges::any_of(rule.atoms, joins_them));
  };
  return !rule.atoms.empty() && rule.atoms.size() <= kMostAtoms && std::ranges::all_of(rule.atoms, is_well_formed) &&
         std::ranges::all_of(rule.unequal, is_local) && is_tree(rule);
}

Program to_chains(std::span<const PairRule> rules, std::size_t derived_count, std::size_t input_count) {
  Program program{derived_count, derived_count + input_count};
  for (std::size_t index = 0; index < rules.size(); ++index) ChainWriter(rules[index], index, program).write();
  return program;
}

bool is_recursive(const Chain& chain, const std::vector<bool>& growing) {
  return std::ranges::any_of(chain.factors, [&](const Factor& factor) { return growing[factor.relation]; });
}

std::vector<bool> growing_relations(const Program& program) {
  std::vector<bool> growing(program.derived_count, true);
  growing.resize(program.relation_count);
  for (const Chain& chain : program.chains) {
    if (is_recursive(chain, growing)) growing[chain.head] = true;
  }
  return growing;
}

int carried_column(const Program& program) {
  if (program.derived_count != 1) return -1;
  const std::vector<bool> growing = growing_relations(program);
  for (const int column : {0, 1}) {
    const auto allows = [&](const Chain& chain) {
      return !is_recursive(chain, growing) || carries(chain, column, growing);
    };
    if (std::ranges::all_of(program.chains, allows)) return column;
  }
  return -1;
}

}  // namespace jertl::kernel
