// The checked syntax of patterns, expressions and conditions. Every name in it is resolved.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lang/syntax/source.hpp"

namespace jertl::lang {

/// A variable's number within its declaration. Locals of `not`, `exists`, `collect`, an `or` branch or an inline
/// function have slots of their own, so a slot means one variable in whatever order conditions are run.
enum class Slot : std::uint32_t {};
constexpr std::size_t index_of(Slot slot) { return static_cast<std::size_t>(slot); }

struct Pattern;
struct Expression;
struct Condition;
using PatternPtr = std::shared_ptr<const Pattern>;
using ExpressionPtr = std::shared_ptr<const Expression>;
using Conditions = std::vector<Condition>;

struct Compound;
using CompoundPtr = std::shared_ptr<const Compound>;

/// A value that is known before any run: one that is written out, or a constant's, which alone can be a Compound.
/// `std::uint64_t` is used only above the range of `std::int64_t`.
struct Literal {
  std::variant<std::nullptr_t, bool, std::int64_t, std::uint64_t, double, std::string, CompoundPtr> value;
};
/// An array or an object. In a pattern it matches the same value, so an object allows no other keys.
struct Compound {
  bool is_object = false;
  std::vector<std::string> keys;  // of an object: distinct, and one for each value
  std::vector<Literal> values;
};
/// A text that is equal for literals that are written alike, and differs for all others.
std::string signature_of(const Literal& literal);

/// In a pattern it binds the slot, or compares with it if it is bound by then.
struct Variable {
  Slot slot;
};

// Patterns

struct Wildcard {};
/// `*xs` or `*_`; only as an element of an ArrayPattern.
struct Splat {
  std::optional<Slot> slot;
};
struct ArrayPattern {
  std::vector<Pattern> elements;
};
struct ObjectPattern {
  std::vector<std::string> keys;  // distinct
  std::vector<Pattern> values;    // one for each key
  std::optional<Slot> rest;
};
/// `<<e>>`
struct GuardPattern {
  ExpressionPtr test;
};
/// `x<<p>>`; for `_<<p>>` the tree holds `p` alone.
struct NamedPattern {
  Slot slot;
  PatternPtr inner;
};
struct Alternatives {
  std::vector<Pattern> choices;
};
struct MatcherPattern {
  std::size_t function;  // in Module::functions
};

struct Pattern {
  std::variant<Wildcard, Literal, Variable, Splat, ArrayPattern, ObjectPattern, GuardPattern, NamedPattern,
               Alternatives, MatcherPattern>
      node;
  Span span;
};

// Expressions. A template is an expression too.

/// `@`
struct Focus {};
/// `<<e>>` in a template. It is kept because an overlay merges written braces and brackets only.
struct Embedded {
  ExpressionPtr inner;
};
/// `*e` in an array or `**e` in an object. `inner` is null for the `*_` of an overlay.
struct Spread {
  ExpressionPtr inner;
};
struct ArrayExpression {
  std::vector<Expression> elements;
};
struct ObjectExpression {
  std::vector<std::string> keys;   // "" beside a Spread
  std::vector<Expression> values;  // one for each key
};

enum class UnaryOperator { negate, logical_not };
enum class BinaryOperator {
  logical_or,
  logical_and,
  equal,
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
  in,
  not_in,
  coalesce,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  power,
  index
};

struct Unary {
  UnaryOperator op;
  ExpressionPtr operand;
};
struct Binary {
  BinaryOperator op;
  ExpressionPtr left, right;
};
/// `x.name`
struct Member {
  ExpressionPtr object;
  std::string name;
};
struct Choice {
  ExpressionPtr test, then, otherwise;
};

enum class Callee { builtin, declared, host };
/// A function by name: called, or with no arguments as the `f` of `map` and its kin.
struct FunctionName {
  Callee callee;
  std::string name;
  std::size_t function = 0;  // in Module::functions, when declared
};
/// An inline `f`. `result` is null for a bare pattern.
struct InlineFunction {
  PatternPtr pattern;
  ExpressionPtr result;
};
/// The first argument of `map` and its kin is a FunctionName or an InlineFunction, and those stand nowhere else.
struct Call {
  FunctionName function;
  std::vector<Expression> arguments;
};
struct Collect {
  std::shared_ptr<const Conditions> conditions;
  ExpressionPtr element;
};

struct Expression {
  std::variant<Literal, Variable, Focus, Embedded, Spread, ArrayExpression, ObjectExpression, Unary, Binary, Member,
               Choice, FunctionName, InlineFunction, Call, Collect>
      node;
  Span span;
};

// Conditions

/// `kind ~ p`, `k@kind ~ p`, or `k@ ~ p` when `kind` is empty.
struct FactCondition {
  std::string kind;
  std::optional<Pattern> key;  // a Variable, a Literal or a Wildcard
  Pattern pattern;
};
/// `x ~ p` for a bound `x`.
struct MatchCondition {
  Slot target;
  Pattern pattern;
};
struct GuardCondition {
  ExpressionPtr test;
};
/// `x := template`
struct Assignment {
  Slot target;
  ExpressionPtr value;
};
/// `exists c`, or `not c` when negated.
struct Existence {
  bool negated;
  Conditions inner;
};
struct Disjunction {
  std::vector<Conditions> branches;
};

struct Condition {
  std::variant<FactCondition, MatchCondition, GuardCondition, Assignment, Existence, Disjunction> node;
  Span span;
};

/// The variables of one declaration, by slot.
struct VariableInfo {
  std::string name;
  Span span;           // where it is first bound
  bool outer = false;  // still bound after the last condition, and so among the bindings
};
using Variables = std::vector<VariableInfo>;

}  // namespace jertl::lang
