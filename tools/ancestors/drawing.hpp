// Shows people, lineages and kinships.
#pragma once

#include <cstddef>
#include <iosfwd>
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
/// Draws the first `drawn` generations as a tree, and lists the others.
void print_lineage(console::Channel& out, const Genealogy& genealogy, const Lineage& lineage, std::size_t drawn);
void print_kinship(std::ostream& out, const Genealogy& genealogy, PersonIndex first, PersonIndex second,
                   const Kinship& kinship);
/// A Graphviz graph with an arrow from each parent to each child among `shown`.
void print_graph(std::ostream& out, const Genealogy& genealogy, const std::set<PersonIndex>& shown);

}  // namespace jertl::ancestors
