// Picks the one fact that each key of a derived kind holds.
//
// Rules conclude candidates, which are counted like any facts in a table beside the kind's own. A candidate is the
// array [identity, value, rank, rule]. Its rank is its rule's priority or, in a cycle, the length of its proof.
#pragma once

#include "engine/derive/stratum.hpp"

namespace jertl::engine {

struct Candidate {
  Value identity, value, rank, rule;

  static Candidate read(const Pool& pool, Value packed);
  Value pack(Pool& pool) const;
};

std::string candidates_name(const std::string& kind);
/// By which candidates are found.
Path candidate_identity_path();

Value candidate_by_rule(Pool& pool, const Relation& relation, Value value, const lang::Rule& rule);

/// Visits the candidates for one key, or in a kind without keys for one value.
void for_each_candidate(Pool& pool, const Relation& relation, Value identity,
                        store::FunctionRef<void(const Candidate&)> visit);

/// Whether `one` beats `other`: by the kept field if there is one, then the lower rank, then value order.
bool is_kept_over(const Pool& pool, const Relation& relation, const Candidate& one, const Candidate& other);

/// Outside recursion: gives a winner to each key that this step has touched. Throws on a tie.
void settle_keys(Context& context, Stratum& stratum);

}  // namespace jertl::engine
