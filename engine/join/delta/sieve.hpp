// Of many goals that test the same columns against constants, ranges, lists or prefixes, finds those that a fact may
// pass.
#pragma once

#include "engine/eval/discrimination/discrimination.hpp"
#include "engine/join/delta/tracker.hpp"

namespace jertl::engine {

class Sieve {
 public:
  using Visit = store::FunctionRef<void(Trigger&)>;

  /// A term for each column that a sieve would test. A plain constant at one path is left to a hash table.
  static std::vector<const Term*> columns_of(const Goal& goal);

  /// `triggers` have the same columns.
  explicit Sieve(std::span<Trigger* const> triggers);

  void for_each(const FactRef& fact, Visit visit);

 private:
  Pool& pool_;
  std::vector<Trigger*> triggers_;
  std::vector<IndexColumn> columns_;
  Discrimination rows_;
  std::vector<Value> values_, found_, several_;
};

}  // namespace jertl::engine
