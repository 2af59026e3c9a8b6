// Checks each sort of declaration on its own.
#include "lang/check/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lang/check/literals.hpp"
#include "lang/check/unused.hpp"

namespace jertl::lang {
namespace {

void refuse_repeated_clauses(const std::vector<Term>& clauses, Report& report) {
  std::set<TokenKind> seen;
  for (const Term& clause : clauses) {
    const TokenKind keyword =
        clause.token == TokenKind::min || clause.token == TokenKind::max ? TokenKind::keep : clause.token;
    if (!seen.insert(keyword).second) report.error(clause.span, fmt::format("`{}` is given twice", spelling(keyword)));
  }
}

std::int64_t check_priority(const Term& number, Report& report) {
  const Literal literal = decode_literal(number, report);
  if (const auto* integer = std::get_if<std::int64_t>(&literal.value)) return *integer;
  report.error(number.span, "a priority is an integer from -2^63 to 2^63-1");
  return 0;
}

Condition check_parameters(const Term& parameters, const std::string& ruleset, Resolver& resolver, Report& report) {
  for (const Term& parameter : parameters.parts) {
    if (parameter.shape == Shape::spread) {
      report.error(parameter.span, "a rule has a fixed number of parameters", {"take an array as one parameter"});
    }
  }
  FactCondition call{call_kind(ruleset, parameters.parts.size()), std::nullopt, resolver.pattern(parameters)};
  resolver.end_parameters();
  return {std::move(call), parameters.span};
}

std::vector<std::string> check_key_fields(const Term& clause, Report& report) {
  std::vector<std::string> fields;
  std::set<std::string> seen;
  for (const Term& field : clause.parts) {
    fields.push_back(decode_string(field.word, report));
    if (!seen.insert(fields.back()).second)
      report.error(field.span, fmt::format("{} is in the key twice", field.word.text));
  }
  return fields;
}

}  // namespace

Rule check_rule(const Declared& declared, std::string_view ruleset, Environment& environment) {
  const Unit& unit = declared.unit;
  Report& report = environment.report;
  const std::size_t errors_before = report.errors();
  Resolver resolver(environment, Place::rule);
  Rule rule{.ruleset = std::string(ruleset),
            .name = std::string(declared.name.text),
            .span = declared.name.span,
            .whole = declared.whole,
            .has_parameters = unit.parameters.has_value()};
  if (unit.parameters) {
    if (ruleset.empty()) rule.ruleset = rule.name;
    rule.conditions.push_back(check_parameters(*unit.parameters, rule.ruleset, resolver, report));
  }
  std::ranges::move(resolver.conditions(unit.conditions), std::back_inserter(rule.conditions));
  refuse_repeated_clauses(unit.clauses, report);
  for (const Term& clause : unit.clauses) {
    if (clause.token == TokenKind::once) rule.once = true;
    if (clause.token == TokenKind::priority) rule.priority = check_priority(clause.parts.front(), report);
    if (clause.token == TokenKind::by) rule.by = share(resolver.expression(clause.parts.front()));
  }
  if (unit.conclusions.empty()) {
    report.error({declared.whole.file, declared.whole.end, declared.whole.end}, "expected a conclusion after `-->`");
  }
  rule.conclusions = resolver.conclusions(unit.conclusions, rule.conditions);
  rule.variables = resolver.finish();
  if (rule.has_parameters) warn_of_unused_parameters(rule, report);
  if (report.errors() == errors_before) warn_of_lone_variables(rule, environment);
  return rule;
}

KindDeclaration check_kind(const Declared& declared, Environment& environment) {
  Report& report = environment.report;
  Resolver resolver(environment, Place::kind_pattern);
  KindDeclaration kind{.name = std::string(declared.name.text), .span = declared.name.span, .whole = declared.whole};
  refuse_repeated_clauses(declared.unit.clauses, report);
  for (const Term& clause : declared.unit.clauses) {
    if (clause.token == TokenKind::key) {
      kind.key_fields = check_key_fields(clause, report);
    } else if (clause.token == TokenKind::tilde) {
      kind.pattern = share(resolver.pattern(clause.parts.front()));
    } else {
      kind.keep = clause.token == TokenKind::min ? Keep::min : Keep::max;
      kind.keep_field = decode_string(clause.parts.front().word, report);
    }
  }
  if (kind.keep != Keep::all && kind.key_fields.empty()) {
    report.error(kind.span, "`keep` needs a `key`: it keeps the best fact for each key",
                 {fmt::format("write `kind {} key \"id\" keep ...`", kind.name)});
  }
  kind.variables = resolver.finish();
  return kind;
}

Function::Clause check_clause(const Declared& declared, Environment& environment) {
  Resolver resolver(environment, Place::function);
  Function::Clause clause{.whole = declared.whole};
  if (declared.unit.pattern) clause.pattern = resolver.pattern(*declared.unit.pattern);
  if (declared.unit.result) clause.result = share(resolver.filling(*declared.unit.result));
  clause.variables = resolver.finish();
  return clause;
}

void check_constant(const Declared& declared, Constant& constant, Environment& environment) {
  if (declared.name.text == "_") environment.report.error(declared.name.span, "`_` is not the name of a constant");
  Resolver resolver(environment, Place::constant);
  if (declared.unit.result) constant.definition = share(resolver.filling(*declared.unit.result));
  constant.variables = resolver.finish();
}

Collate check_collate(const Declared& declared, Environment& environment) {
  Resolver resolver(environment, Place::query);
  Collate collate{.name = std::string(declared.name.text), .span = declared.name.span, .whole = declared.whole};
  if (declared.unit.parameters) {
    for (const Term& parameter : declared.unit.parameters->parts) {
      if (parameter.shape == Shape::name) {
        resolver.supply(parameter.word);
      } else {
        environment.report.error(parameter.span,
                                 "a collate's parameter is a plain name, by which the caller supplies it");
      }
    }
    collate.parameters = declared.unit.parameters->parts.size();
  }
  resolver.end_parameters();
  collate.conditions = resolver.conditions(declared.unit.conditions);
  collate.variables = resolver.finish();
  return collate;
}

Test check_test(const Declared& declared, Environment& environment) {
  Resolver resolver(environment, Place::test);
  Test test{.name = std::string(declared.name.text), .span = declared.name.span};
  test.actions = resolver.conclusions(declared.unit.conclusions, {});
  resolver.forget_locals();
  test.conditions = resolver.conditions(declared.unit.conditions);
  test.variables = resolver.finish();
  warn_of_idle_assignments(test, environment.report);
  return test;
}

}  // namespace jertl::lang
