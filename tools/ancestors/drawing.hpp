// Shows people, lineages and kinships.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>
#include <set>
#include <string>

#include "tools/ancestors/genealogy.hpp"
#include "tools/console/channel.hpp"

namespace jertl::ancestors {

/// On one line, and never empty.
std::string name_of(const Person& person);
/// `1819–1901`, `b. 1961`, or nothing.
std::string years_of(const Person& person);

/// The name, title, years and id, without a line end.
void print_person(console::Channel& out, const Person& person);

/// How much of a lineage is shown.
struct Extent {
  std::size_t generations = 0;       ///< To draw as a tree. The others are listed, if that fits.
  std::optional<std::size_t> lines;  ///< For the tree and the list.
  bool may_draw_fewer = false;       ///< So that the tree fits.
};
void print_lineage(console::Channel& out, const Genealogy& genealogy, const Lineage& lineage, const Extent& extent);
void print_kinship(std::ostream& out, const Genealogy& genealogy, PersonIndex first, PersonIndex second,
                   const Kinship& kinship);
/// A Graphviz graph with an arrow from each parent to each child among `shown`.
void print_graph(std::ostream& out, const Genealogy& genealogy, const std::set<PersonIndex>& shown);

}  // namespace jertl::ancestors
