#include "engine/join/bulk/stages.hpp"

namespace jertl::engine::bulk {

std::optional<Stages> split_after(const Rule& rule, std::size_t start, std::size_t neighbour) {
  const Atom& one = rule.atoms[start];
  const Atom& other = rule.atoms[neighbour];
  if (start == neighbour || one.negated || other.negated) return std::nullopt;
  if (includes(rule.constants, one.variables() & other.variables())) return std::nullopt;

  const Variables joined = one.variables() | other.variables() | rule.constants;
  const Rule blank{.constants = rule.constants, .frame = rule.frame};
  Stages stages{blank, blank};
  stages.rest.head = rule.head;
  stages.rest.atoms.emplace_back();
  Variables live = rule.head.variables();
  bool joins_more = false;
  for (std::size_t at = 0; at < rule.atoms.size(); ++at) {
    const Atom& atom = rule.atoms[at];
    const bool is_first = includes(joined, atom.variables());
    if (at == start) stages.start = stages.first.atoms.size();
    (is_first ? stages.first : stages.rest).atoms.push_back(atom);
    live |= is_first ? 0 : atom.variables();
    joins_more = joins_more || !is_first;
  }
  for (const Test& test : rule.tests) {
    const bool is_first = includes(joined, test.needs);
    (is_first ? stages.first : stages.rest).tests.push_back(test);
    live |= is_first ? 0 : test.needs;
  }
  live &= joined & ~rule.constants;
  if (!joins_more || live == 0 || live == (joined & ~rule.constants) ||
      std::popcount(live) > int{store::kMostColumns}) {
    return std::nullopt;
  }
  for_each_variable(live, [&](Variable variable) { stages.first.head.columns.push_back(variable); });
  stages.rest.atoms.front() = stages.first.head;
  return stages;
}

}  // namespace jertl::engine::bulk
