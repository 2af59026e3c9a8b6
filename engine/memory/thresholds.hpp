// Where one way to do a job gives way to another. No result depends on them, and tests lower them so that small
// programs take every way.
#pragma once

#include <cstddef>

namespace jertl::engine {

struct Thresholds {
  /// Up to this many changes to a kind are followed one by one, even where they are most of it.
  std::size_t changes = 1000;
  /// The work that following changes may always take before it gives way to a fresh derivation.
  std::size_t work = 20'000;
  /// The facts that one condition must read for the matches of its rule to be followed in batches.
  std::size_t batch = 200;
  /// The facts that a stratum must read to be joined in bulk.
  std::size_t facts = 64;
  /// Outside recursion, the rows that a search must be likely to try for each fact that it reads, for a bulk join to
  /// pay.
  double tries_for_each_input = 4;
  /// A recursive stratum is held in rows while it has no more than this many facts for each that it reads.
  std::size_t rows_for_each_input = 1;
  /// The nanoseconds that a thread's share of a join must be likely to take.
  double share = 20'000;
  /// The nanoseconds, for each atom, that a join must be likely to take before it may be done in stages. At 0 it always
  /// is.
  double stages = 30'000;
  /// How many times as much as the best plan one that chases may seem to cost, since it saves the rounds to come.
  double chase = 3;
  /// The new members of a key that it goes on with at once.
  std::size_t chased = 256;
  /// The equally recent facts in a row that the agenda sorts by their bindings, instead of trying each.
  std::size_t tied = 8;
};

}  // namespace jertl::engine
