#include "tools/cli/repl/repl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "jertl/json.hpp"
#include "jertl/session.hpp"
#include "tools/cli/explaining.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/repl/typed_text.hpp"
#include "tools/cli/session/loading.hpp"
#include "tools/cli/session/opening.hpp"
#include "tools/cli/session/printing.hpp"
#include "tools/cli/session/trace.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

/// More effects than this are only counted.
constexpr std::size_t kMostEffectsShown = 100;

const Repl::Verb& verb_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Repl::Verb& verb : Repl::verbs()) {
    if (verb.name == name) return verb;
    names.emplace_back(verb.name);
  }
  throw UsageError(fmt::format("a line cannot start with `{}`", name), console::did_you_mean(name, names));
}

boost::json::array call_arguments(std::string_view text, const Limits& limits) {
  if (text.empty()) return {};
  const boost::json::value arguments = parse_json(text, "<arguments>", limits);
  return arguments.is_array() ? arguments.get_array() : boost::json::array(1, arguments);
}

boost::json::object rule_bindings(std::string_view text, const Limits& limits) {
  if (text.empty()) return {};
  if (!text.starts_with('{')) throw UsageError("the rule's variables go in one object", R"(such as: {"id": 7})");
  return parse_json(text, "<bindings>", limits).as_object();
}

}  // namespace

std::span<const Repl::Verb> Repl::verbs() {
  static constexpr auto kVerbs = std::to_array<Verb>({
      {"add", "KIND VALUE", R"(give a fact: add order {"id": 7}; KEY@KIND gives it a key)", Operand::kind, &Repl::add},
      {"remove", "KIND VALUE", "take a given fact back; KEY@KIND needs no value", Operand::kind, &Repl::remove},
      {"call", "RULESET [ARGUMENTS]", "make a call or a command: call ship [7]", Operand::other, &Repl::call},
      {"drop", "RULESET [ARGUMENTS]", "take a call back", Operand::other, &Repl::drop},
      {"load", "FACTS", "give the facts of FILE or KIND=FILE", Operand::file, &Repl::load},
      {"reload", "[RULES]", "read the rules again, or other ones, and keep the facts", Operand::file, &Repl::reload},
      {"facts", "[KIND...]", "print the facts", Operand::kind, &Repl::facts},
      {"query", "CONDITIONS", R"(print the matches: query order ~ {"id": id})", Operand::kind, &Repl::query},
      {"why", "KIND ~ PATTERN", "prove each matching fact", Operand::kind, &Repl::why},
      {"why-not", "KIND ~ PATTERN", R"(say why none matches; or: why-not --rule ship {"id": 7})", Operand::kind,
       &Repl::why_not},
      {"trace", "on|off", "tell each firing of an action rule", Operand::other, &Repl::trace},
      {"help", "", "print this list", Operand::other, &Repl::help},
      {"quit", "", "leave, as Ctrl-D does", Operand::other, &Repl::quit},
  });
  return kVerbs;
}

Repl::Repl(Invocation& invocation, std::string rules_file)
    : invocation_(invocation),
      session_(*invocation.session),
      out_(invocation.console.out()),
      reading_(engine_options(invocation.arguments).limits),
      rules_file_(std::move(rules_file)) {}

void Repl::obey(std::string_view line) {
  const auto [name, operands] = first_word(line);
  if (name.empty() || name.starts_with("//")) return;
  const Verb& verb = verb_named(name);
  if (operands.empty() && !verb.operands.empty() && !verb.operands.starts_with('[')) {
    throw UsageError(fmt::format("`{}` needs {}", name, verb.operands));
  }
  (this->*verb.obey)(operands);
}

void Repl::add(std::string_view text) {
  const TypedFact fact = parse_typed_fact(text, reading_);
  if (!fact.value) throw UsageError(fmt::format("the value is missing after `{}`", text));
  if (!session_.rules().kinds().empty()) warn_of_unknown_kinds(invocation_, {fact.kind});
  if (fact.key) {
    session_.put(fact.kind, *fact.key, *fact.value);
  } else {
    session_.add(fact.kind, *fact.value);
  }
  run();
}

void Repl::remove(std::string_view text) {
  const TypedFact fact = parse_typed_fact(text, reading_);
  if (!fact.key && !fact.value) throw UsageError(fmt::format("the value is missing after `{}`", text));
  warn_of_unknown_kinds(invocation_, {fact.kind});
  if (fact.key) {
    session_.remove_key(fact.kind, *fact.key);
  } else {
    session_.remove(fact.kind, *fact.value);
  }
  run("nothing changed: a fact is found by its key or its whole value, and stays while rules derive it");
}

void Repl::call(std::string_view text) {
  const auto [ruleset, arguments] = first_word(text);
  session_.call(ruleset, call_arguments(arguments, reading_));
  run();
}

void Repl::drop(std::string_view text) {
  const auto [ruleset, arguments] = first_word(text);
  session_.drop(ruleset, call_arguments(arguments, reading_));
  run();
}

void Repl::load(std::string_view operand) {
  const FactFile file = fact_file(std::string(operand), invocation_.arguments);
  if (file.path == "-") throw UsageError("`load` needs a file, because standard input holds these lines");
  session_.add_file(file);
  run();
}

void Repl::reload(std::string_view file) {
  const std::string chosen(file.empty() ? rules_file_ : file);
  if (chosen.empty() || chosen == "-") throw UsageError("`reload` needs the name of a file of rules");
  // A file with errors is the one to read next time, but a mistake in its name is not.
  if (std::error_code ignored; std::filesystem::is_regular_file(chosen, ignored)) rules_file_ = chosen;
  session_.replace_rules(load_rules(invocation_, chosen));
  run("reloaded; no fact changed");
}

void Repl::facts(std::string_view names) {
  std::vector<std::string> kinds;
  for (const std::string_view name : console::split(names, ' ')) kinds.emplace_back(name);
  warn_of_unknown_kinds(invocation_, kinds);
  if (kinds.empty() || kinds.front() == "*") kinds = session_.kinds();
  if (std::ranges::all_of(kinds, [&](const std::string& kind) { return session_.count(kind) == 0; })) {
    return note("no facts");
  }
  session_.write(out_, chosen_format(invocation_), kinds);
}

void Repl::query(std::string_view conditions) {
  const std::vector<boost::json::object> matches = session_.query(conditions);
  if (matches.empty()) return note("no match");
  print_matches(invocation_, matches);
}

void Repl::why(std::string_view conditions) {
  const Proof proof = session_.why(conditions);
  if (proof.asked.empty()) return note("no fact matches; `why-not` says why");
  explain::print_proof(page_on(out_), proof);
}

void Repl::why_not(std::string_view text) {
  std::optional<Obstacle> obstacle;
  if (const auto [flag, rest] = first_word(text); flag == "--rule") {
    const auto [rule, bindings] = first_word(rest);
    if (rule.empty()) throw UsageError("`--rule` needs the name of a rule");
    obstacle = session_.why_not_rule(rule, rule_bindings(bindings, reading_));
    if (!obstacle) return note("the rule's conditions hold; `why` proves the facts that it concludes");
  } else {
    obstacle = session_.why_not(text);
    if (!obstacle) return note("there is a match; `why` proves it");
  }
  explain::print_obstacle(page_on(out_), *obstacle);
}

void Repl::trace(std::string_view setting) {
  if (setting == "off") return session_.on_firing({});
  if (setting != "on") throw UsageError(fmt::format("`trace` needs `on` or `off`, not `{}`", setting));
  session_.on_firing([&out = out_](const Firing& firing) { print_firing(out, firing); });
}

void Repl::help(std::string_view /*ignored*/) {
  for (const Verb& verb : verbs()) {
    out_.paint(console::Style::bold, fmt::format("{:<8}", verb.name));
    out_ << fmt::format("{:<21}{}\n", verb.operands, verb.purpose);
  }
}

void Repl::quit(std::string_view /*ignored*/) { has_quit_ = true; }

void Repl::run(std::string_view otherwise) {
  const Changes changes = session_.run();
  const std::size_t effects = changes.added_count() + changes.removed_count();
  if (effects == 0) {
    note(otherwise);
  } else if (effects > kMostEffectsShown) {
    note(fmt::format("{} added and {} removed", console::counted(changes.added_count(), "fact"),
                     console::with_commas(changes.removed_count())));
  } else {
    print_effects(out_, changes);
  }
  out_.flush();
  invocation_.console.report(changes.warnings());
}

void Repl::note(std::string_view text) { out_.paint(console::Style::dim, text) << '\n'; }

}  // namespace jertl::cli
