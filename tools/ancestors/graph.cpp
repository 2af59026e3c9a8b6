// Writes a family tree for Graphviz.
#include <ostream>

#include "tools/ancestors/drawing.hpp"

namespace jertl::ancestors {
namespace {

/// Graphviz reads backslash escapes and HTML entities inside a quoted label.
std::string label_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += c == '&' ? "&amp;" : std::string(1, c);
  }
  return escaped;
}

}  // namespace

void print_graph(std::ostream& out, const Genealogy& genealogy, const std::set<PersonIndex>& shown) {
  out << "digraph family {\n  node [shape=box, style=rounded, fontname=\"Helvetica\"];\n";
  for (const PersonIndex index : shown) {
    const Person& person = genealogy.people()[index];
    const std::string years = years_of(person);
    out << "  p" << index << " [label=\"" << label_text(name_of(person)) << (years.empty() ? "" : "\\n")
        << label_text(years) << "\"];\n";
    for (const PersonIndex parent : genealogy.next_of(index, Direction::ancestors)) {
      if (shown.contains(parent)) out << "  p" << parent << " -> p" << index << ";\n";
    }
  }
  out << "}\n";
}

}  // namespace jertl::ancestors
