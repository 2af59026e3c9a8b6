// Computes a stratum of two-column relations from scratch, a set at a time. It knows nothing of syntax.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "store/values/value.hpp"

namespace jertl::store {
class PairTable;
class Pool;
class Budget;
}  // namespace jertl::store

namespace jertl::kernel {

/// One positive condition. Variables are any numbers, local to their rule.
struct Atom {
  enum class Source : std::uint8_t { input, derived };

  Source source = Source::input;
  std::size_t relation = 0;            // an index into Job::inputs or Job::derived
  std::vector<std::size_t> variables;  // one for each column: one or two, and always two of a derived relation
};

struct PairRule {
  std::size_t head = 0;  // an index into Job::derived
  std::array<std::size_t, 2> head_variables{};
  std::vector<Atom> atoms;
  /// Variables that must differ by the `!=` of expressions.
  std::vector<std::pair<std::size_t, std::size_t>> unequal;
};

/// Whether the atoms, in any order, link the variables into one tree, and `unequal` names only the two variables
/// of the head or of one atom. An atom may repeat a variable, and so may the head.
bool kernel_accepts(const PairRule& rule);

/// A relation that the stratum reads and does not change.
struct Input {
  /// Row after row, each as wide as the atoms that read it. A row may come more than once.
  std::vector<store::Value> values;
  /// If set, it stands in place of `values`, as it is now.
  const store::PairTable* table = nullptr;
};

/// A relation that the stratum computes.
struct Derived {
  store::PairTable* table = nullptr;
  /// Pairs that hold whatever the rules say, one after another. A pair may come more than once.
  std::vector<store::Value> seeds;
};

struct Job {
  std::vector<PairRule> rules;  // kernel_accepts() each
  std::vector<Input> inputs;
  std::vector<Derived> derived;
  std::size_t threads = 1;
  std::uint64_t max_rounds = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t max_facts = std::numeric_limits<std::uint64_t>::max();  // of all the derived relations together
};

struct RuleCost {
  std::chrono::nanoseconds time{};
  std::uint64_t tried = 0;  // rows that its joins made, duplicates included
  std::uint64_t kept = 0;   // pairs that were new
};

struct Outcome {
  enum class End : std::uint8_t { fixpoint, too_many_rounds, too_many_facts };

  End end = End::fixpoint;
  std::uint64_t rounds = 0;
  std::vector<RuleCost> costs;  // one for each of Job::rules
};

/// Replaces what each derived table holds by the least fixpoint of the rules and seeds, the same for any number of
/// threads. Past one of the job's caps it changes no table, and says so. Throws what `budget` throws.
Outcome run_kernel(Job job, store::Pool& pool, store::Budget& budget);

/// How run_kernel() evaluates each of these rules, one line for each, given a name for each relation.
std::vector<std::string> describe(std::span<const PairRule> rules, std::span<const std::string> input_names,
                                  std::span<const std::string> derived_names);

}  // namespace jertl::kernel
