// The `ancestors` program: reads a family tree, and answers one question about it.
#include <fmt/core.h>

#include <algorithm>

#include "jertl/json.hpp"
#include "tools/ancestors/drawing.hpp"
#include "tools/ancestors/search.hpp"
#include "tools/console/arguments.hpp"
#include "tools/console/console.hpp"
#include "tools/console/help.hpp"
#include "tools/console/wording.hpp"

namespace jertl::ancestors {
namespace {

using console::Arguments;
using console::Console;
using console::Exit;
using console::kVersion;
using console::Option;

constexpr Option kDescendants{.name = "descendants", .help = "go down the tree instead of up"};
constexpr Option kGenerations{"generations", "N", "how many to draw; up to 5 by default, and all with --dot"};
constexpr Option kAll{.name = "all", .help = "list everyone, even if that overflows the terminal"};
constexpr Option kDot{.name = "dot", .help = "write Graphviz; without PERSON, of everyone"};
constexpr Option kCount{.name = "count", .help = "count the people, parent links and ancestor pairs, as JSON"};
constexpr Option kFacts{.name = "facts", .help = "print the file as facts for `jertl run`"};
constexpr Option kRuleset{.name = "ruleset", .help = "print the rules that infer it all"};

constexpr std::size_t kUsualGenerations = 5;
/// Drawing recurses, and its margin grows, once for each generation.
constexpr std::size_t kMostGenerationsDrawn = 1000;
constexpr std::size_t kMostSuggestions = 5;
/// For the command, the closing words and the next prompt.
constexpr std::size_t kSpareLines = 5;

console::Usage usage() {
  return {
      .name = "ancestors",
      .synopsis = "FILE [PERSON [OTHER]]",
      .summary = "Draw a person's ancestors, or say how two people are related",
      .details =
          R"(FILE is GEDCOM, or nested JSON such as {"name": "Ada", "parents": [{"name": "Bea"}, ...]}. )"
          "PERSON and OTHER are ids or parts of names. Without PERSON, it draws the first person in the file who "
          "has a parent. Generations beyond those drawn are listed. A terminal gets one screenful.",
      .groups = {{"Options", {kDescendants, kGenerations, kAll, kDot, kCount, kFacts, kRuleset, kVersion}}},
      .examples = {{"Draw a tree", "ancestors ashgrove.ged wren"},
                   {"Name a relationship", "ancestors ashgrove.ged wren juniper"},
                   {"Make a picture", "ancestors ashgrove.ged hester --descendants --dot | dot -Tsvg > hester.svg"}},
  };
}

Genealogy read_genealogy(Console& console, const std::string& file) {
  const std::string text = read_text(file, NotUtf8::keep);
  const std::size_t start = text.find_first_not_of(" \t\n");
  const bool is_json = start != std::string::npos && (text[start] == '{' || text[start] == '[');
  Records records = is_json ? read_nested(text, file) : read_gedcom(text, file);
  if (start == std::string::npos) throw InputError(file + " is empty");
  for (const std::string& warning : records.warnings) console.warn(warning);

  Genealogy genealogy(std::move(records));
  if (const std::vector<PersonIndex> cyclic = genealogy.own_ancestors(); !cyclic.empty()) {
    const Person& person = genealogy.people()[cyclic.front()];
    console.warn(fmt::format("{} has a cycle: {} [{}] is their own ancestor ({} in all)", file, name_of(person),
                             person.id, cyclic.size()));
  }
  return genealogy;
}

/// How many lines of people fit, unless there is no bound.
std::optional<std::size_t> screenful(Console& console, const Arguments& arguments) {
  const std::optional<console::Screen> screen = console.out().screen();
  if (!screen || arguments.has(kAll)) return std::nullopt;
  return std::max(screen->rows, 2 * kSpareLines) - kSpareLines;
}

void list_people(console::Channel& out, const Genealogy& genealogy, const std::vector<PersonIndex>& people,
                 std::size_t most, std::string_view margin) {
  for (std::size_t at = 0; at < std::min(people.size(), most); ++at) {
    out << margin;
    print_person(out, genealogy.people()[people[at]]);
    out << std::endl;
  }
}

/// Lists the hits when there are several, and the nearest names when there are none.
std::optional<PersonIndex> find_person(Console& console, const Arguments& arguments, const Genealogy& genealogy,
                                       const std::string& wanted) {
  const std::vector<PersonIndex> hits = search(genealogy.people(), wanted);
  if (hits.size() == 1) return hits.front();
  if (hits.empty()) {
    const std::vector<PersonIndex> nearest = search_nearest(genealogy.people(), wanted);
    console.complain(fmt::format("nobody has the id or the name `{}`", wanted), nearest.empty() ? "" : "did you mean:");
    list_people(console.err(), genealogy, nearest, kMostSuggestions, "     ");
    return std::nullopt;
  }
  const std::size_t most = screenful(console, arguments).value_or(hits.size());
  list_people(console.out(), genealogy, hits, most, "");
  console.complain(
      fmt::format("`{}` fits {} people{}", wanted, hits.size(), most < hits.size() ? "; --all lists them all" : ""),
      fmt::format("give more of the name, or an id such as '{}'", genealogy.people()[hits.front()].id));
  return std::nullopt;
}

PersonIndex first_with_kin(const Genealogy& genealogy, Direction direction) {
  if (genealogy.people().empty()) throw InputError("the file holds no people");
  for (PersonIndex person = 0; person < genealogy.people().size(); ++person) {
    if (!genealogy.next_of(person, direction).empty()) return person;
  }
  return 0;
}

Exit show_kinships(Console& console, Genealogy& genealogy, PersonIndex first, PersonIndex second) {
  const std::vector<Kinship> kinships = genealogy.kinships(first, second);
  for (const Kinship& kinship : kinships) print_kinship(console.out(), genealogy, first, second, kinship);
  if (!kinships.empty()) return Exit::done;
  print_kinship(console.out(), genealogy, first, second, {.words = "not related in this file", .mutual = true});
  return Exit::nothing;
}

void show_lineage(Console& console, const Arguments& arguments, Genealogy& genealogy, std::optional<PersonIndex> root) {
  const Direction direction = arguments.has(kDescendants) ? Direction::descendants : Direction::ancestors;
  const std::optional<std::size_t> generations = arguments.count(kGenerations, 0);
  if (!arguments.has(kDot)) {
    const Lineage lineage = genealogy.lineage(root ? *root : first_with_kin(genealogy, direction), direction);
    print_lineage(console.out(), genealogy, lineage,
                  {.generations = std::min(generations.value_or(kUsualGenerations), kMostGenerationsDrawn),
                   .lines = screenful(console, arguments),
                   .may_draw_fewer = !generations});
    return;
  }
  std::set<PersonIndex> shown;
  if (root) {
    for (const auto& [person, generation] : genealogy.lineage(*root, direction).generations) {
      if (generation <= generations.value_or(generation)) shown.insert(person);
    }
  } else {
    while (shown.size() < genealogy.people().size()) shown.insert(shown.size());
  }
  print_graph(console.out(), genealogy, shown);
}

std::size_t most_people(const Arguments& arguments) {
  if (arguments.has(kCount) || arguments.has(kFacts)) return 0;
  return arguments.has(kDot) || arguments.has(kDescendants) ? 1 : 2;
}

Exit answer(Console& console, Arguments& arguments) {
  const std::string file = arguments.take("FILE");
  std::vector<std::string> wanted;

  while (wanted.size() < most_people(arguments) && arguments.has_operand()) wanted.push_back(arguments.take("PERSON"));
  arguments.finish();

  Genealogy genealogy = read_genealogy(console, file);
  std::vector<PersonIndex> people;
  for (const std::string& text : wanted) {
    const std::optional<PersonIndex> person = find_person(console, arguments, genealogy, text);
    if (!person) return Exit::nothing;
    people.push_back(*person);
  }

  const Session& session = genealogy.session();
  if (people.size() == 2) return show_kinships(console, genealogy, people[0], people[1]);
  if (arguments.has(kCount)) {
    console.out() << to_json({{"people", session.count("person")},
                              {"parents", session.count("parent")},
                              {"ancestors", session.count("ancestor")}})
                  << '\n';
  } else if (arguments.has(kFacts)) {
    session.write(console.out(), Format::jsonl, {"family", "person"});
  } else {
    show_lineage(console, arguments, genealogy, people.empty() ? std::nullopt : std::optional(people.front()));
  }
  return Exit::done;
}

Exit run(Console& console, const std::vector<std::string>& words) {
  Arguments arguments(usage(), words);
  if (arguments.has(console::kHelp)) {
    print_help(console.out(), "ancestors", usage());
  } else if (arguments.has(kVersion)) {
    console.out() << "ancestors " << console::version() << '\n';
  } else if (arguments.has(kRuleset)) {
    console.out() << ruleset_text();
  } else {
    return answer(console, arguments);
  }
  return Exit::done;
}

}  // namespace
}  // namespace jertl::ancestors

int main(int argc, char** argv) {
  jertl::console::Console console("ancestors");
  return static_cast<int>(console.attempt([&] { return jertl::ancestors::run(console, {argv + 1, argv + argc}); }));
}
