#include "engine/session/data_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "lang/analyze/reads.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

std::set<std::string> filled_kinds(RuleProgram& program) {
  std::set<std::string> kinds(program.concluded->begin(), program.concluded->end());
  for (const lang::KindDeclaration& declaration : program.module.kinds) kinds.insert(declaration.name);
  for (const ActionRule& rule : program.agenda.rules().rules) {
    for (const lang::Conclusion& conclusion : rule.written.conclusions) {
      const auto* action = std::get_if<lang::Action>(&conclusion.node);
      if (action != nullptr && action->added && !action->kind.empty()) kinds.insert(action->kind);
    }
  }
  for (const Kind& kind : program.context.memory.kinds()) {
    if (!kind.shown.empty() && (kind.loaded || kind.in_transaction || kind.size() > 0)) kinds.insert(kind.shown);
  }
  return kinds;
}

std::string without_case_or_spaces(std::string_view text) {
  std::string folded;
  for (const char letter : text) {
    if (letter != ' ' && letter != '_') folded += static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return folded;
}

/// The keys that a goal looks for at the top of its fact: in its pattern, and as `x.name` of a variable that names it.
void for_each_key(const Body& body, const Goal& goal, store::FunctionRef<void(const std::string&, Span)> visit) {
  const auto* named = std::get_if<lang::NamedPattern>(&goal.pattern->node);
  const lang::Pattern& pattern = named != nullptr ? *named->inner : *goal.pattern;
  if (const auto* object = std::get_if<lang::ObjectPattern>(&pattern.node)) {
    for (std::size_t at = 0; at < object->keys.size(); ++at) visit(object->keys[at], object->values[at].span);
  }
  const auto* variable = std::get_if<lang::Variable>(&pattern.node);
  if (named == nullptr && variable == nullptr) return;
  const Slot name = named != nullptr ? named->slot : variable->slot;
  lang::walk(*body.rule, {.expression = [&](const lang::Expression& part) {
    const auto* member = std::get_if<lang::Member>(&part.node);
    const auto* object = member != nullptr ? std::get_if<lang::Variable>(&member->object->node) : nullptr;
    if (object != nullptr && object->slot == name) visit(member->name, part.span);
  }});
}

}  // namespace

void warn_of_unfilled_kinds(RuleProgram& program) {
  std::set<std::string> filled = filled_kinds(program);
  const std::vector<std::string> known(filled.begin(), filled.end());
  program.for_each_body([&](Tracker& tracker) {
    for (const Goal* goal : tracker.body().fact_goals) {
      if (goal->relation == nullptr || goal->relation->kind.shown.empty()) continue;
      const std::string& name = goal->relation->kind.name;
      if (!filled.insert(name).second) continue;
      const std::string nearest = lang::nearest_name(name, known);
      program.runtime.warn(
          {lang::Severity::warning,
           goal->span,
           fmt::format("nothing declares, loads or concludes the kind `{}`", name),
           {nearest.empty() ? fmt::format("load it as {0}=FILE, or declare `kind {0}` if it may be empty", name)
                            : fmt::format("did you mean `{}`?", nearest)}});
    }
  });
}

void warn_of_near_headers(RuleProgram& program, const Kind& kind, Value record, const std::string& file) {
  const Pool& pool = program.context.pool;
  std::set<std::string, std::less<>> settled;
  std::map<std::string, std::string_view> headers;
  for (const Value key : pool.keys(pool.shape_of(record))) {
    settled.emplace(pool.text(key));
    headers.emplace(without_case_or_spaces(pool.text(key)), pool.text(key));
  }
  const auto check = [&](const std::string& key, Span span) {
    if (!settled.insert(key).second) return;
    const auto header = headers.find(without_case_or_spaces(key));
    if (header == headers.end()) return;
    program.runtime.warn(
        {lang::Severity::warning,
         span,
         fmt::format("the rule looks for \"{}\", but the header in {} is \"{}\"", key, file, header->second),
         {"case and spaces count; change the rule or the header"}});
  };
  program.for_each_body([&](Tracker& tracker) {
    for (const Goal* goal : tracker.body().fact_goals) {
      if (goal->relation != nullptr && &goal->relation->kind == &kind) for_each_key(tracker.body(), *goal, check);
    }
  });
}

}  // namespace jertl::engine
