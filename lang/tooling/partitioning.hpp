// Checks whether rules give the same facts when those are split by a field as when they are all in one memory.
#pragma once

#include "lang/syntax/module.hpp"

namespace jertl::lang {

/// Facts that have the field go to the partition that its value picks, and the others go to all. No facts are at hand,
/// so a given kind is taken to have the field if the rules mention it there.
struct Partitioning {
  std::vector<Diagnostic> warnings;
  std::vector<std::string> split_kinds;   // the given kinds that have the field
  std::vector<std::string> copied_kinds;  // the other given kinds
};

Partitioning check_partitioning(const Module& module, const std::string& field);

}  // namespace jertl::lang
