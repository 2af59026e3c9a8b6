#include "lang/check/unused.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "lang/syntax/walk.hpp"

namespace jertl::lang {
namespace {

/// By slot.
template <class Node>
std::vector<std::size_t> count_mentions(const Node& node, const Variables& variables) {
  std::vector<std::size_t> mentions(variables.size());
  walk(node, {.slot = [&](Slot slot, Span /*span*/) { ++mentions[index_of(slot)]; }});
  return mentions;
}

/// In small letters and without separators, so that `first_name` has the name of the field "First Name".
std::string bare_letters(std::string_view name) {
  std::string letters;
  for (const unsigned char letter : name) {
    if (std::isalnum(letter) != 0) letters += static_cast<char>(std::tolower(letter));
  }
  return letters;
}

/// What a lone variable may be a misspelling of.
std::vector<std::string> other_names(const Variables& variables, const Environment& environment) {
  std::vector<std::string> names;
  for (const VariableInfo& variable : variables) names.push_back(variable.name);
  for (const auto& constant : environment.constant_numbers) names.push_back(constant.first);
  return names;
}

}  // namespace

void warn_of_unused_parameters(const Rule& rule, Report& report) {
  const std::vector<std::size_t> mentions = count_mentions(rule, rule.variables);
  for (const Slot slot : slots_of(rule.conditions.front())) {
    const VariableInfo& variable = rule.variables[index_of(slot)];
    if (!variable.outer || mentions[index_of(slot)] > 1) continue;
    report.warn(variable.span, fmt::format("the rule `{}` never uses its parameter `{}`", rule.name, variable.name),
                {"use it, or write `_` in its place"});
  }
}

void warn_of_lone_variables(const Rule& rule, Environment& environment) {
  const std::vector<std::size_t> mentions = count_mentions(rule, rule.variables);
  if (std::ranges::count(mentions, 1) == 0) return;
  std::map<std::string_view, std::size_t> by_name;
  for (std::size_t slot = 0; slot < mentions.size(); ++slot) by_name[rule.variables[slot].name] += mentions[slot];

  Report& report = environment.report;
  const auto check_field = [&](const std::string& key, const Pattern& value) {
    const auto* variable = std::get_if<Variable>(&value.node);
    if (variable == nullptr) return;
    const std::string& name = rule.variables[index_of(variable->slot)].name;
    if (by_name[name] > 1 || name.starts_with('_') || bare_letters(name) == bare_letters(key)) return;
    if (report.has_warned_of(value.span)) return;
    Hints hints = report.suggest(name, [&] { return other_names(rule.variables, environment); });
    hints.push_back(fmt::format(R"(for the text, write "{0}"; for any value, write `_` or `_{0}`)", name));
    report.warn(value.span,
                fmt::format(R"(`{}` is a variable that the rule uses nowhere else, so any "{}" matches)", name, key),
                std::move(hints));
  };
  walk(rule, {.pattern = [&](const Pattern& pattern) {
         const auto* object = std::get_if<ObjectPattern>(&pattern.node);
         if (object == nullptr) return;
         for (std::size_t at = 0; at < object->keys.size(); ++at) check_field(object->keys[at], object->values[at]);
       }});
}

void warn_of_idle_assignments(const Test& test, Report& report) {
  const std::vector<std::size_t> mentions = count_mentions(test.conditions, test.variables);
  for (const Condition& condition : test.conditions) {
    const auto* assignment = std::get_if<Assignment>(&condition.node);
    if (assignment == nullptr || mentions[index_of(assignment->target)] > 1) continue;
    report.warn(condition.span, "this binds a variable that the test never uses, so it checks nothing",
                {fmt::format("to expect a fact, write `{} ~ ...`", test.variables[index_of(assignment->target)].name)});
  }
}

void warn_of_unused_supplies(const Conditions& query, const Variables& variables, std::size_t supplied,
                             Report& report) {
  const std::vector<std::size_t> mentions = count_mentions(query, variables);
  for (std::size_t slot = 0; slot < supplied; ++slot) {
    if (mentions[slot] > 0) continue;
    const std::string& name = variables[slot].name;
    Hints hints = report.suggest(name, [&] {
      std::vector<std::string> names;
      for (std::size_t own = supplied; own < variables.size(); ++own) names.push_back(variables[own].name);
      return names;
    });
    hints.emplace_back("a supplied name is a variable's, not a field's: use it in the conditions, or leave it out");
    report.warn(variables[slot].span, fmt::format("`{}` is supplied, but the query never uses it", name),
                std::move(hints));
  }
}

}  // namespace jertl::lang
