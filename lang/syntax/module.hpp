// The checked declarations of a rules file and all that it imports.
#pragma once

#include <map>

#include "lang/syntax/syntax.hpp"

namespace jertl::lang {

/// `kind := template`. In `infer`, `kind` is the name of the fill.
struct Derivation {
  std::string kind;
  ExpressionPtr value;
};

/// `O=O=O ruleset [arguments]`
struct CallConclusion {
  std::string kind;         // call_kind(ruleset, arity)
  ExpressionPtr arguments;  // an ArrayExpression without spreads
};

/// `:+` and `:-`. The target is one of:
///   `kind`            kind set, no key, no variable
///   `k@kind`, `k@`    key set; kind is empty for `k@`, and for a bound variable that names no fact
///   `x`               variable set: it names a fact, or in `infer` is any bound variable
struct Action {
  std::string kind;
  ExpressionPtr key;
  std::optional<Slot> variable;
  ExpressionPtr added;  // after `:+`
  PatternPtr removed;   // after `:-`; variables that the conditions do not bind are local to it
};

struct Conclusion {
  std::variant<Derivation, CallConclusion, Action> node;
  Span span;
};

struct Rule {
  std::string ruleset;  // empty outside one, unless the rule has parameters
  std::string name;
  Span span;   // of the name
  Span whole;  // of the declaration
  std::int64_t priority = 0;
  bool once = false;
  ExpressionPtr by;
  /// With parameters, the first condition is their pattern over the ruleset's call kind.
  bool has_parameters = false;
  bool acts = false;  // an action rule: it changes given facts or makes commands
  Conditions conditions;
  std::vector<Conclusion> conclusions;
  Variables variables;
};

enum class Keep { all, min, max };

struct KindDeclaration {
  std::string name;
  Span span;
  Span whole;
  std::vector<std::string> key_fields;
  Keep keep = Keep::all;
  std::string keep_field;
  PatternPtr pattern;  // may be null
  Variables variables;
};

struct Table;

/// A matcher (one clause, no result), a transform, or a decision table (no clauses).
struct Function {
  struct Clause {
    Pattern pattern;
    ExpressionPtr result;
    Variables variables;
    Span whole;
  };
  std::string name;
  Span span;
  bool is_matcher = false;
  std::vector<Clause> clauses;
  bool is_table = false;
  std::shared_ptr<const Table> table;  // once it is checked
};

/// `const NAME: template`. Checked syntax never names one: its value stands in its place, as a Literal.
struct Constant {
  std::string name;
  Span span;
  ExpressionPtr definition;
  Variables variables;  // the locals of the definition
  Literal value;
  std::string signature;  // of the value
};

struct Collate {
  std::string name;
  Span span;
  std::size_t parameters = 0;  // the first slots
  Conditions conditions;
  Variables variables;
  Span whole;
};

struct Test {
  std::string name;
  Span span;
  std::vector<Conclusion> actions;
  Conditions conditions;
  Variables variables;
};

/// The hidden kind that holds the calls of one ruleset with one number of arguments.
struct CallKind {
  std::string kind;
  std::string ruleset;
  std::size_t arity = 0;
  bool command = false;
};

/// `ruleset/arity`, which no user's kind can be called.
std::string call_kind(const std::string& ruleset, std::size_t arity);

/// Kinds that deriving rules conclude and that depend on each other.
struct Stratum {
  std::vector<std::string> kinds;
  bool recursive = false;
};

struct Module {
  std::string name;
  std::vector<SourceFile> files;  // the root first
  std::vector<KindDeclaration> kinds;
  std::vector<Function> functions;
  std::vector<Collate> collates;
  std::vector<Rule> rules;  // in the order written, an import's at its place
  std::vector<Test> tests;
  std::vector<CallKind> calls;
  std::vector<Stratum> strata;  // each after all that it reads
  std::vector<Diagnostic> diagnostics;
  std::vector<Constant> constants;
  std::map<Span, std::size_t> constant_uses;  // each place that names a constant, and which
};

}  // namespace jertl::lang
