// The warnings at the end of a run: mistakes that only the rules and the facts together show.
//
// They come from the rules' syntax and from samples of the facts, never from the joins, so no plan or thread affects
// them. A census notes the sorts of value at each place that the rules read, which costs a few nanoseconds a fact and
// clears nearly every check. The rest are suspects, and are tried on the samples.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "jertl/options.hpp"
#include "jertl/rules.hpp"
#include "lang/syntax/source.hpp"
#include "store/base/budget.hpp"

namespace jertl::engine {

class Memory;

class DataWarnings {
 public:
  /// All three outlive it.
  DataWarnings(Memory& memory, store::Budget& budget, const Options& options);
  DataWarnings(const DataWarnings&) = delete;
  DataWarnings& operator=(const DataWarnings&) = delete;
  ~DataWarnings();

  struct Run {
    const Rules& rules;
    bool is_first;      // of this session with these rules
    bool rules_change;  // so they meet every fact for the first time
  };
  /// Call at quiescence, before the commit. The warnings' spans refer to the rules' files.
  std::vector<lang::Diagnostic> after(const Run& run);
  /// Says that facts will keep coming, as in a stream, so that a kind that has none yet is no news.
  void expect_more_facts() { more_may_come_ = true; }

 private:
  class Analysis;

  bool deserves_a_look(const Run& run) const;

  Memory& memory_;
  store::Budget& budget_;
  const Options& options_;
  std::unique_ptr<Analysis> analysis_;
  std::size_t runs_ = 0;
  bool more_may_come_ = false;
};

}  // namespace jertl::engine
