// The verbs of the prompt, and their help.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "tools/cli/repl/repl.hpp"
#include "tools/cli/repl/typed_text.hpp"
#include "tools/console/help.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

constexpr std::string_view kOtherEntries =
    "You can also type a declaration (rule big: n ~ x<<x > 9>> --> big := x), conditions (big ~ x) or an expression "
    "(2 ^ 10). An entry goes on while a bracket is open, and a rule of several lines ends with an empty one.";

std::string synopsis_of(const Repl::Verb& verb) {
  return fmt::format("{}{}{}", verb.name, verb.operands.empty() ? "" : " ", verb.operands);
}

}  // namespace

std::span<const Repl::Verb> Repl::verbs() {
  static constexpr auto kVerbs = std::to_array<Verb>({
      {"add", "KIND VALUE", "give a fact", Operand::kind, &Repl::add,
       "VALUE is JSON. KEY@KIND gives the fact a key of its own.",
       "add order {\"id\": 7, \"total\": 120.5}\nadd \"currency\"@setting \"EUR\""},
      {"remove", "KIND VALUE", "take a given fact back", Operand::kind, &Repl::remove,
       "In a kind with a key, the key's fields are enough. KEY@KIND needs no value.",
       "remove order {\"id\": 7}\nremove \"currency\"@setting"},
      {"call", "RULESET [ARGUMENTS]", "make a call or a command", Operand::other, &Repl::call,
       "ARGUMENTS is a JSON array, or else the one argument.", "call ship [7]"},
      {"drop", "RULESET [ARGUMENTS]", "take a call back", Operand::other, &Repl::drop,
       "What was derived from the call goes with it.", "drop visit [7]"},
      {"load", "FACTS", "give the facts of a file", Operand::file, &Repl::load,
       "FACTS is FILE or KIND=FILE, as for `jertl run`.", "load order=march.csv"},
      {"reload", "[RULES]", "read the rules again, or other ones", Operand::file, &Repl::reload,
       "The given facts stay, and the declarations that you typed go. If the file has errors, nothing changes.",
       "reload\nreload other.jertl"},
      {"undo", "", "take the last change back", Operand::other, &Repl::undo,
       "It takes back facts and rules alike, with all that they made fire. Repeat it to go further back. "
       "What is committed to a store cannot be undone."},
      {"facts", "[KIND...]", "print the facts", Operand::kind, &Repl::facts, "Without a kind, it prints them all.",
       "facts order discount"},
      {"rules", "", "print the declarations that you typed", Operand::other, &Repl::rules,
       "They can be pasted into a file. Typing one again under its name replaces it, but adds a clause to a transform. "
       "On a store they join its rules."},
      {"query", "CONDITIONS", "print the matches", Operand::kind, &Repl::query,
       "CONDITIONS are written as in a rule, or are the name of a collate or a kind.",
       "query order ~ {\"id\": id}  not shipped ~ id"},
      {"why", "KIND ~ PATTERN", "prove each matching fact", Operand::kind, &Repl::why,
       "A kind's name alone asks about all its facts.", "why discount ~ {\"order\": 7}"},
      {"why-not", "KIND ~ PATTERN", "say why no fact matches", Operand::kind, &Repl::why_not,
       "With --rule, it says why that rule does not fire, for the values of its variables that follow.",
       "why-not discount ~ {\"order\": 8}\nwhy-not --rule ship {\"id\": 7}"},
      {"trace", "on|off", "tell each firing of an action rule", Operand::other, &Repl::trace,
       "`~` marks the facts that it matched, and `-` and `+` what changed."},
      {"help", "[VERB]", "print this list, or more about one verb", Operand::verb, &Repl::help, "", "help add"},
      {"quit", "", "leave, as `exit` and Ctrl-D do", Operand::other, &Repl::quit},
  });
  return kVerbs;
}

const Repl::Verb* Repl::find_verb(std::string_view name) {
  const auto verb = std::ranges::find(verbs(), name == "exit" ? "quit" : name, &Verb::name);
  return verb == verbs().end() ? nullptr : &*verb;
}

const Repl::Verb& Repl::verb_named(std::string_view name) {
  if (const Verb* verb = find_verb(name)) return *verb;
  std::vector<std::string> names{"rule", "kind"};
  for (const Verb& verb : verbs()) names.emplace_back(verb.name);
  throw UsageError(fmt::format("there is no verb `{}`", name), console::did_you_mean(name, names));
}

void Repl::help(std::string_view name) {
  if (name.empty()) {
    for (const Verb& verb : verbs()) {
      out_.paint(console::Style::bold, fmt::format("{:<8}", verb.name));
      out_ << fmt::format("{:<21}", verb.operands);
      console::print_wrapped(out_, verb.purpose, 8 + 21);
    }
    out_ << '\n';
  }
  if (name.empty() || is_declaration(name)) return console::print_wrapped(out_, kOtherEntries, 0);
  const Verb& verb = verb_named(name);
  out_.paint(console::Style::bold, synopsis_of(verb)) << ": " << verb.purpose << '\n';
  if (!verb.details.empty()) console::print_wrapped(out_, verb.details, 0);
  for (const std::string_view example : console::split(verb.examples, '\n')) out_ << "  " << example << '\n';
}

}  // namespace jertl::cli
