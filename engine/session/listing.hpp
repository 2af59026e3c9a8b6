// Lists the facts of the user's kinds, whichever tables hold them.
#pragma once

#include <iosfwd>

#include "engine/session/net_change.hpp"
#include "jertl/files.hpp"
#include "store/base/budget.hpp"

namespace jertl::engine {

/// The tables of one kind. At most one of them holds its derived facts.
struct Tables {
  Tables(Memory& memory, std::string_view kind);

  std::size_t size() const { return (rows != nullptr ? rows->size() : 0) + (tuples != nullptr ? tuples->size() : 0); }
  /// Sorted.
  std::vector<Shown> facts(const Pool& pool, bool declares_key) const;

  Kind* rows = nullptr;
  Kind* tuples = nullptr;
};

/// The kinds that hold facts, sorted.
std::vector<std::string> visible_kinds(Memory& memory);

/// `keyed` are the kinds whose keys come from their declarations, sorted.
void print_facts(Memory& memory, store::Budget& budget, std::ostream& out, Format format,
                 std::vector<std::string> kinds, const std::vector<std::string>& keyed);
/// The same for the given facts. "*" stands for the kinds that have any.
void print_given_facts(Memory& memory, store::Budget& budget, std::ostream& out, Format format,
                       std::vector<std::string> kinds, const std::vector<std::string>& keyed);

}  // namespace jertl::engine
