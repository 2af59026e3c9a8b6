// The kernel's one form of rule: a product of relations. A set of values is the relation that pairs each with
// itself, so a filter is one more factor, and a branch off the path is a helper relation with a chain of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/join/kernel/kernel.hpp"

namespace jertl::kernel {

struct Factor {
  std::size_t relation = 0;
  bool reversed = false;

  /// The column of the relation that stands at this end of the factor: 0 is the left end, 1 the right.
  int column_at(int end) const { return reversed ? 1 - end : end; }
};

struct Chain {
  /// What the head takes from each pair (a, b) of the product.
  enum class Take : std::uint8_t {
    pairs,    // (a, b)
    unequal,  // (a, b) if a != b
    loops,    // (a, b) if they are the same value
    sources,  // (a, a)
  };

  std::size_t head = 0;
  std::vector<Factor> factors;
  Take take = Take::pairs;
  std::size_t rule = 0;  // the PairRule that it comes from
};

/// Relations are numbered: the derived ones, then the inputs, then the helpers.
struct Program {
  std::size_t derived_count = 0;
  std::size_t relation_count = 0;
  std::vector<Chain> chains;  // a helper's comes before any that reads it
};

/// kernel_accepts() each rule.
Program to_chains(std::span<const PairRule> rules, std::size_t derived_count, std::size_t input_count);

/// By relation: whether it is derived, or a helper that follows from one that is.
std::vector<bool> growing_relations(const Program& program);
bool is_recursive(const Chain& chain, const std::vector<bool>& growing);
/// The column that recursion hands on unchanged, so that each group can reach its fixpoint alone. There is one if
/// one relation is derived, and each recursive chain reads it at the same end, and nothing else that grows. Else -1.
int carried_column(const Program& program);

}  // namespace jertl::kernel
