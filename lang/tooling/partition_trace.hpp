// Follows one rule, to see whether all that it reads lies in one partition, and where what it concludes then lies.
#pragma once

#include "lang/syntax/module.hpp"
#include "lang/tooling/sameness.hpp"

namespace jertl::lang {

/// The kinds whose facts differ from partition to partition. For each, the places at which a fact holds the value that
/// picks its partition; there may be none. Every other kind is whole in every partition.
using Placement = std::map<std::string, std::set<Step>>;

/// A reading of facts that the partition at hand may not have.
struct Crossing {
  std::string kind;
  Span span;
  std::optional<std::string> joined_with;  // unset for a `not` or a `collect` in a rule that no partition is home to
};

struct PartitionTrace {
  std::optional<Crossing> crossing;  // the first
  Placement written;
  std::set<std::string> kinds_with_field;  // those whose facts the rule expects to have the field
};

/// `keys` has the key fields of the declared kinds.
PartitionTrace trace_partitions(const Rule& rule, const std::string& field, const Placement& placement,
                                const std::map<std::string, std::vector<std::string>>& keys);

/// Notes that some facts of `kind` are placed by `places` alone. Gives whether that is news.
bool narrow(Placement& placement, const std::string& kind, const std::set<Step>& places);

}  // namespace jertl::lang
