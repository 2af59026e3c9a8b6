// The public Session: why, and why not.
#include <fmt/core.h>

#include <algorithm>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/explain/obstacles.hpp"
#include "engine/explain/proof_builder.hpp"
#include "engine/session/session_state.hpp"

namespace jertl {
namespace {

using engine::RuleProgram;
using engine::explain::Bindings;

[[noreturn]] void refuse_question(const std::string& message, std::vector<std::string> hints) {
  throw RulesError(std::vector{engine::make_diagnostic(true, message, {}, std::move(hints))});
}

[[noreturn]] void refuse_unknown(const std::string& message, std::string_view name,
                                 const std::vector<std::string>& known) {
  const std::string nearest = lang::nearest_name(std::string(name), known);
  refuse_question(fmt::format("{} `{}`", message, lang::printable(name)),
                  nearest.empty() ? std::vector<std::string>() : std::vector{"did you mean `" + nearest + "`?"});
}

const lang::Rule& rule_called(const lang::Module& module, std::string_view name) {
  std::vector<std::string> names;
  std::vector<const lang::Rule*> found;
  for (const lang::Rule& rule : module.rules) {
    names.push_back(rule.name);
    if (rule.ruleset + '.' + rule.name == name || (rule.ruleset.empty() && rule.name == name)) return rule;
    if (rule.name == name) found.push_back(&rule);
  }
  if (found.empty()) refuse_unknown("there is no rule", name, names);
  if (found.size() > 1) {
    refuse_question(fmt::format("several rulesets have a rule `{}`", name),
                    {fmt::format("write `{0}.{2}` or `{1}.{2}`", found[0]->ruleset, found[1]->ruleset, name)});
  }
  return *found.front();
}

Bindings supplied_values(RuleProgram& program, const lang::Variables& variables, const boost::json::object& supplied) {
  Bindings known(variables.size());
  std::vector<std::string> names;
  for (const lang::VariableInfo& variable : variables) names.push_back(variable.outer ? variable.name : "");
  for (const auto& entry : supplied) {
    const std::string_view name = entry.key();
    const auto found = std::ranges::find(names, name);
    if (name.empty() || found == names.end()) refuse_unknown("the conditions bind no variable", name, names);
    try {
      known[static_cast<std::size_t>(found - names.begin())] = engine::intern(program.context.pool, entry.value());
    } catch (...) {
      engine::rethrow_as_public({}, engine::Activity::reading);
    }
  }
  return known;
}

void read_for_question(engine::SessionState& state, store::FunctionRef<void(RuleProgram&)> work) {
  state.read([&] {
    if (state.budget.cancelled()) state.budget.check();
    state.collect_garbage();
    work(state.rules.standing());
  });
}

void answer_question(engine::SessionState& state, std::string_view text, const boost::json::object& supplied,
                     store::FunctionRef<void(RuleProgram&, const lang::Operation&, const Bindings&)> work) {
  std::vector<std::string> names;
  for (const auto& entry : supplied) names.emplace_back(entry.key());
  read_for_question(state, [&](RuleProgram& program) {
    const lang::Operation question =
        engine::compile_operation(engine::Access::compiled(program.rules), lang::Form::query, text, "<query>", names);
    try {
      work(program, question, supplied_values(program, question.clauses.front().variables, supplied));
    } catch (...) {
      engine::rethrow_as_public(question.files, engine::Activity::running);
    }
  });
}

}  // namespace

Proof Session::why(std::string_view conditions, const boost::json::object& supplied) const {
  Proof proof;
  answer_question(
      *state_, conditions, supplied, [&](RuleProgram& program, const lang::Operation& question, const Bindings& known) {
        proof = engine::explain::prove_matches(program, question.files, question.clauses.front().conditions, known);
      });
  return proof;
}

std::optional<Obstacle> Session::why_not(std::string_view conditions, const boost::json::object& supplied) const {
  std::optional<Obstacle> obstacle;
  answer_question(*state_, conditions, supplied,
                  [&](RuleProgram& program, const lang::Operation& question, const Bindings& known) {
                    const lang::Operation::Clause& clause = question.clauses.front();
                    obstacle = engine::explain::Obstacles(program, question.files)
                                   .in_conditions(clause.conditions, clause.variables, {known});
                  });
  return obstacle;
}

std::optional<Obstacle> Session::why_not_rule(std::string_view rule, const boost::json::object& supplied) const {
  std::optional<Obstacle> obstacle;
  read_for_question(*state_, [&](RuleProgram& program) {
    const lang::Rule& written = rule_called(program.module, rule);
    obstacle = engine::explain::Obstacles(program, program.module.files)
                   .in_rule(written, {supplied_values(program, written.variables, supplied)});
  });
  return obstacle;
}

}  // namespace jertl
