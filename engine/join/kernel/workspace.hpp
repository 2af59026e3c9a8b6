// All that one run of the kernel works on.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <limits>
#include <vector>

#include "engine/join/kernel/chain.hpp"
#include "engine/join/kernel/crew.hpp"
#include "engine/join/kernel/relation.hpp"

namespace jertl::kernel {

/// Ends the run. It never leaves run_kernel().
struct CapPassed : std::exception {
  explicit CapPassed(Outcome::End why) : end(why) {}
  Outcome::End end;
};

class Caps {
 public:
  explicit Caps(const Job& job) : max_rounds_(job.max_rounds), max_facts_(job.max_facts) {}

  // Any thread may call these.
  void check_rounds(std::uint64_t rounds) const {
    if (rounds > max_rounds_) throw CapPassed(Outcome::End::too_many_rounds);
  }
  void count_facts(std::size_t more) {
    if (max_facts_ == std::numeric_limits<std::uint64_t>::max()) return;
    if (facts_.fetch_add(more, std::memory_order_relaxed) + more > max_facts_) {
      throw CapPassed(Outcome::End::too_many_facts);
    }
  }

 private:
  std::uint64_t max_rounds_;
  std::uint64_t max_facts_;
  std::atomic<std::uint64_t> facts_ = 0;
};

struct Workspace {
  const Program& program;
  Crew& crew;
  Outcome& outcome;
  Caps caps;
  std::vector<Relation> relations;
  /// By id: the next in a cycle of ids whose values are `==`, as 4 and 4.0 are. Empty if each is alone in its own.
  std::vector<Id> next_equal;
};

/// About how many nanoseconds it takes to merge a set of this size into an Accumulator.
inline std::size_t merge_cost(std::size_t set_size, std::size_t id_count) {
  constexpr std::size_t kOverhead = 4;
  return kOverhead + std::min(set_size, store::words_for(id_count) / 4);
}

}  // namespace jertl::kernel
