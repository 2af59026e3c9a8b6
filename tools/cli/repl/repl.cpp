// Sorts the entries of the prompt, and obeys those that change something.
#include "tools/cli/repl/repl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "jertl/json.hpp"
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

boost::json::array call_arguments(std::string_view text, const Limits& limits) {
  if (text.empty()) return {};
  const boost::json::value arguments = parse_json(text, "<arguments>", limits);
  return arguments.is_array() ? arguments.get_array() : boost::json::array(1, arguments);
}

Effects effects_of(const Changes& changes) {
  if (changes.added_count() + changes.removed_count() > kMostEffectsShown) {
    return {changes.added_count(), changes.removed_count()};
  }
  return {changes.added_count(), changes.removed_count(), changes.added(), changes.removed()};
}

}  // namespace

Repl::Repl(Invocation& invocation, std::string rules_file)
    : invocation_(invocation),
      session_(*invocation.session),
      out_(invocation.console.out()),
      reading_(engine_options(invocation.arguments).limits),
      rules_file_(std::move(rules_file)),
      rules_{session_.rules()} {}

void Repl::obey(std::string_view entry) {
  entry_ = trimmed(entry);
  const auto [name, operands] = first_word(entry_);
  const Verb* verb = find_verb(name);
  if (is_declaration(entry_)) return declare(entry_);
  if (operands.starts_with('~')) return query(entry_);
  if (verb == nullptr) {
    if (operands.empty() && std::ranges::count(session_.kinds(), name) > 0) return query(entry_);
    try {
      return evaluate(entry_);
    } catch (const RulesError&) {
      if (!starts_with_name(entry_) || name == "if" || name == "not") throw;
      verb = &verb_named(name);
    }
  }
  if (operands.empty() && !verb->operands.empty() && !verb->operands.starts_with('[')) {
    throw UsageError(fmt::format("`{}` needs {}", name, verb->operands));
  }
  (this->*verb->obey)(operands);
}

void Repl::add(std::string_view text) {
  const TypedFact fact = parse_typed_fact(text, reading_);
  if (!fact.value) throw UsageError(fmt::format("the value is missing after `{}`", text));
  if (!session_.rules().kinds().empty()) warn_of_unknown_kinds(invocation_, {fact.kind});
  const auto stage = [fact](Session& session) {
    fact.key ? session.put(fact.kind, *fact.key, *fact.value) : session.add(fact.kind, *fact.value);
  };
  change(stage, Repeatable::yes);
}

void Repl::remove(std::string_view text) {
  const TypedFact fact = parse_typed_fact(text, reading_);
  if (!fact.key && !fact.value) throw UsageError(fmt::format("the value is missing after `{}`", text));
  warn_of_unknown_kinds(invocation_, {fact.kind});
  const auto stage = [fact](Session& session) {
    fact.key ? session.remove_key(fact.kind, *fact.key) : session.remove(fact.kind, *fact.value);
  };
  change(stage, Repeatable::yes, "nothing changed: no given fact has that key or whole value, or rules derive it");
}

void Repl::call(std::string_view text) {
  const FirstWord parts = first_word(text);
  change([ruleset = std::string(parts.word),
          arguments = call_arguments(parts.rest, reading_)](Session& session) { session.call(ruleset, arguments); },
         Repeatable::yes);
}

void Repl::drop(std::string_view text) {
  const FirstWord parts = first_word(text);
  change([ruleset = std::string(parts.word),
          arguments = call_arguments(parts.rest, reading_)](Session& session) { session.drop(ruleset, arguments); },
         Repeatable::yes);
}

void Repl::load(std::string_view operand) {
  const FactFile file = fact_file(std::string(operand), invocation_.arguments);
  if (file.path == "-") throw UsageError("`load` needs a file, because standard input holds these lines");
  change([&](Session& session) { session.add_file(file); }, Repeatable::no);
}

void Repl::reload(std::string_view file) {
  const std::string chosen(file.empty() ? rules_file_ : file);
  if (chosen.empty() || chosen == "-") throw UsageError("`reload` needs the name of a file of rules");
  // A file with errors is the one to read next time, but a mistake in its name is not.
  if (std::error_code ignored; std::filesystem::is_regular_file(chosen, ignored)) rules_file_ = chosen;
  const Rules loaded = load_rules(invocation_, chosen);
  change([loaded](Session& session) { session.replace_rules(loaded); }, Repeatable::yes, "reloaded; no fact changed");
  if (!rules_.declarations.empty()) note("the declarations that you typed are gone");
  rules_ = {loaded};
}

void Repl::declare(std::string_view text) {
  TypedRules extended = rules_;
  extended.declare(text);
  const Rules compiled = extended.compile();
  const Rules former = session_.rules();
  for (const Diagnostic& warning : compiled.warnings()) {
    const auto is_same = [&](const Diagnostic& other) { return other.text == warning.text; };
    if (std::ranges::none_of(former.warnings(), is_same)) invocation_.console.report({&warning, 1});
  }
  change([compiled](Session& session) { session.replace_rules(compiled); }, Repeatable::yes,
         "declared; no fact changed");
  rules_ = std::move(extended);
}

void Repl::undo(std::string_view operands) {
  if (!operands.empty()) throw UsageError("`undo` stands alone, and takes back one change");
  if (invocation_.arguments.has(kDb)) {
    throw UsageError("what is committed to a store cannot be undone", "to try things out, leave out --db");
  }
  if (!undo_log_ || undo_log_->empty()) return note("nothing to undo");
  UndoLog::Step step = undo_log_->undo(session_);
  rules_ = std::move(step.rules_before);
  if (is_tracing_) trace("on");
  note("undone: " + step.typed.substr(0, step.typed.find('\n')));
  show(step.effects.reversed());
}

void Repl::trace(std::string_view setting) {
  if (setting != "on" && setting != "off")
    throw UsageError(fmt::format("`trace` needs `on` or `off`, not `{}`", setting));
  is_tracing_ = setting == "on";
  if (!is_tracing_) return session_.on_firing({});
  session_.on_firing([&out = out_](const Firing& firing) { print_firing(out, firing); });
}

void Repl::quit(std::string_view /*ignored*/) { has_quit_ = true; }

void Repl::change(UndoLog::Stage stage, Repeatable repeatable, std::string_view otherwise) {
  if (!undo_log_ && !invocation_.arguments.has(kDb)) undo_log_.emplace(session_);
  stage(session_);
  const Changes changes = session_.run();
  invocation_.console.owe_output(invocation_.arguments.has(kDb));
  const Effects effects = effects_of(changes);
  if (effects.added_count + effects.removed_count == 0) note(otherwise);
  show(effects);
  out_.flush();
  invocation_.console.owe_output(false);
  invocation_.console.report(changes.warnings());
  if (repeatable == Repeatable::no) stage = nullptr;
  if (undo_log_) undo_log_->record({std::string(entry_), rules_, effects, std::move(stage)}, session_);
}

void Repl::show(const Effects& effects) {
  if (effects.added_count + effects.removed_count <= kMostEffectsShown) {
    return print_effects(out_, effects.added, effects.removed);
  }
  note(fmt::format("{} added and {} removed", console::counted(effects.added_count, "fact"),
                   console::with_commas(effects.removed_count)));
}

void Repl::note(std::string_view text) { out_.paint(console::Style::dim, text) << '\n'; }

}  // namespace jertl::cli
