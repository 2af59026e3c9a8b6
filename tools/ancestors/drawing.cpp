// Trees, lists and sentences for a terminal.
#include "tools/ancestors/drawing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "tools/console/wording.hpp"

namespace jertl::ancestors {
namespace {

using console::counted;
using console::Style;

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r' || c == '\t'; }, ' ');
  return console::neutralised(text);
}

/// Follows each person once, at the nearest generation, so a tree is never larger than its links, even with cycles.
class TreeDrawer {
 public:
  TreeDrawer(console::Channel& out, const Genealogy& genealogy, const Lineage& lineage, std::size_t drawn)
      : out_(out), genealogy_(genealogy), lineage_(lineage), drawn_(drawn) {}

  void draw(PersonIndex person, std::size_t generation, const std::string& margin) {
    print_person(out_, genealogy_.people()[person]);
    if (lineage_.generations.at(person) != generation || !followed_.insert(person).second) {
      out_.paint(Style::yellow, " (again)") << '\n';
      return;
    }
    const std::vector<PersonIndex> next = genealogy_.next_of(person, lineage_.direction);
    out_ << (generation == drawn_ && !next.empty() ? " …\n" : "\n");
    if (generation == drawn_) return;
    for (const PersonIndex other : next) {
      const bool is_last = other == next.back();
      out_.paint(Style::dim, margin + (is_last ? "└── " : "├── "));
      draw(other, generation + 1, margin + (is_last ? "    " : "│   "));
    }
  }

 private:
  console::Channel& out_;
  const Genealogy& genealogy_;
  const Lineage& lineage_;
  std::size_t drawn_;
  std::set<PersonIndex> followed_;
};

}  // namespace

std::string name_of(const Person& person) { return person.name.empty() ? "(no name)" : on_one_line(person.name); }

std::string years_of(const Person& person) {
  if (person.died.empty()) return person.born.empty() ? "" : on_one_line("b. " + person.born);
  return on_one_line(person.born.empty() ? "d. " + person.died : person.born + "–" + person.died);
}

void print_person(console::Channel& out, const Person& person) {
  out.paint(Style::bold, name_of(person));
  if (!person.title.empty()) out << ", " << on_one_line(person.title);
  if (const std::string years = years_of(person); !years.empty()) out << " (" << years << ')';
  out.paint(Style::dim, fmt::format(" [{}]", on_one_line(person.id)));
}

void print_lineage(console::Channel& out, const Genealogy& genealogy, const Lineage& lineage, const Extent& extent) {
  std::map<std::size_t, std::vector<PersonIndex>> by_generation;
  for (const auto& [person, generation] : lineage.generations) by_generation[generation].push_back(person);
  // Each generation adds a line to the tree for each of its links, and to the list for each of its people.
  std::vector<std::size_t> tree_lines{1};
  std::size_t list_lines = 0;
  for (const auto& [generation, people] : by_generation) {
    if (generation > extent.generations) list_lines += people.size() + 2;
    if (generation >= extent.generations) continue;
    tree_lines.push_back(tree_lines.back());
    for (const PersonIndex person : people) tree_lines.back() += genealogy.next_of(person, lineage.direction).size();
  }
  const bool is_whole = !extent.lines || tree_lines.back() + list_lines <= *extent.lines;
  std::size_t drawn = tree_lines.size() - 1;
  while (!is_whole && extent.may_draw_fewer && drawn > 1 && tree_lines[drawn] > *extent.lines) --drawn;

  TreeDrawer(out, genealogy, lineage, drawn).draw(lineage.root, 0, "");
  for (const auto& [generation, people] : by_generation) {
    if (generation <= drawn || !is_whole) continue;
    out << "\nGeneration " << generation << '\n';
    for (const PersonIndex person : people) {
      out << "    ";
      print_person(out, genealogy.people()[person]);
      out << '\n';
    }
  }
  const char* noun = lineage.direction == Direction::ancestors ? "ancestor" : "descendant";
  const std::size_t generations = by_generation.size() - 1;
  out << fmt::format("\n{} in {}\n", counted(lineage.generations.size() - 1, noun), counted(generations, "generation"));
  if (!is_whole && drawn < generations) {
    out.paint(Style::dim, fmt::format("--generations N draws more than {}, and --all lists everyone", drawn)) << '\n';
  }
}

void print_kinship(std::ostream& out, const Genealogy& genealogy, PersonIndex first, PersonIndex second,
                   const Kinship& kinship) {
  const auto name = [&](PersonIndex person) { return name_of(genealogy.people()[person]); };
  if (kinship.mutual) {
    out << name(first) << " and " << name(second) << " are " << kinship.words;
  } else {
    out << name(first) << " is " << name(second) << "'s " << kinship.words;
  }
  for (const PersonIndex root : kinship.through)
    out << (root == kinship.through.front() ? ", through " : " and ") << name(root);
  out << ".\n";
}

}  // namespace jertl::ancestors
