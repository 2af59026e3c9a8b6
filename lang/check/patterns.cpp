// Resolves terms that stand as patterns.
#include <fmt/core.h>

#include "lang/check/literals.hpp"
#include "lang/check/resolver.hpp"

namespace jertl::lang {
namespace {

bool gives_yes_or_no(const Term& term) {
  if (term.shape == Shape::parenthesized || term.shape == Shape::embedded) return gives_yes_or_no(term.parts.front());
  if (term.shape != Shape::unary && term.shape != Shape::binary) return false;
  return is_between(term.token, TokenKind::equal, TokenKind::not_in) ||
         is_between(term.token, TokenKind::and_word, TokenKind::in);
}

bool reads_as_pattern(const Term& term) {
  return is_literal(term) || term.shape == Shape::array || term.shape == Shape::object || term.shape == Shape::named;
}

}  // namespace

Pattern Resolver::pattern(const Term& term) {
  switch (term.shape) {
    case Shape::literal:
    case Shape::negative_number: return {decode_literal(term, report_), term.span};
    case Shape::name:
      if (std::optional<Literal> value = environment_.read_constant(term.word)) return {std::move(*value), term.span};
      return {Variable{match_variable(term.word)}, term.span};
    case Shape::wildcard: return {Wildcard{}, term.span};
    case Shape::spread: return {Splat{splat_variable(term)}, term.span};
    case Shape::array: return array_pattern(term);
    case Shape::object: return object_pattern(term);
    case Shape::embedded: return bare_guard(term);
    case Shape::named: return named_pattern(term);
    case Shape::alternatives: return alternatives(term, &Resolver::pattern);
    default:
      report_.error(term.span, "expected a pattern, but found an expression",
                    {"to compare with a computed value, write `<<@ == ...>>`"});
      return {Wildcard{}, term.span};
  }
}

Pattern Resolver::array_pattern(const Term& term) {
  ArrayPattern array;
  array.elements.reserve(term.parts.size());
  for (const Term& part : term.parts) {
    if (!splice_constant(part, array.elements)) array.elements.push_back(pattern(part));
  }
  return {std::move(array), term.span};
}

Pattern Resolver::object_pattern(const Term& term) {
  ObjectPattern object;
  object.keys.reserve(term.parts.size());  // so `seen` may point into it
  object.values.reserve(term.parts.size());
  Names seen;
  for (const Term& part : term.parts) {
    if (part.shape == Shape::spread) {
      if (&part != &term.parts.back()) report_.error(part.span, "`**` comes last in a pattern");
      object.rest = splat_variable(part);
      continue;
    }
    object.keys.push_back(decode_string(part.word, report_));
    if (!seen.insert(object.keys.back()).second) {
      report_.error(part.word.span, fmt::format("the key {} is named twice", part.word.text),
                    {"to bind a value and test it too, write `x<<p>>`"});
    }
    object.values.push_back(pattern(part.parts.front()));
  }
  return {std::move(object), term.span};
}

std::optional<Slot> Resolver::splat_variable(const Term& spread) {
  const Term& inner = spread.parts.front();
  if (inner.shape == Shape::name) return match_variable(inner.word);
  if (inner.shape != Shape::wildcard) report_.error(inner.span, "in a pattern, a splat takes a variable or `_`");
  return inner.shape == Shape::named ? std::optional(match_variable(inner.word)) : std::nullopt;
}

Pattern Resolver::guard(const Term& test, Span span) {
  focus_read_.push_back(false);
  Pattern result{GuardPattern{share(expression(test))}, span};
  last_guard_read_focus_ = focus_read_.back();
  focus_read_.pop_back();
  return result;
}

Expression Resolver::test_of_focus(const Term& term) {
  return *std::get<GuardPattern>(guard(term, term.span).node).test;
}

Pattern Resolver::bare_guard(const Term& term) {
  Pattern result = guard(term.parts.front(), term.span);
  if (!last_guard_read_focus_ && !gives_yes_or_no(term)) {
    report_.warn(term.span, "this guard has no `@`, so it does not look at the value that stands here",
                 {"to match the value of an expression, write `<<@ == ...>>`"});
  }
  return result;
}

Pattern Resolver::named_pattern(const Term& term) {
  if (term.word.text == "_") return filter(term.parts.front());
  const Slot slot = match_variable(term.word);
  return {NamedPattern{slot, share(filter(term.parts.front()))}, term.span};
}

/// The `p` of `x<<p>>`.
Pattern Resolver::filter(const Term& term) {
  if (term.shape == Shape::alternatives) return alternatives(term, &Resolver::filter_choice);
  if (reads_as_pattern(term) || matcher_named(term)) return filter_choice(term);
  Pattern result = guard(term, term.span);
  const auto* constant = std::get_if<Literal>(&std::get<GuardPattern>(result.node).test->node);
  if (term.shape == Shape::name && environment_.is_constant(term.word.text) &&
      !std::holds_alternative<bool>(constant->value)) {
    report_.warn(term.span, fmt::format("this asks whether `{}` is truthy, whatever value stands here", term.word.text),
                 {fmt::format("to match the constant, write `<<@ == {}>>`", term.word.text)});
  }
  return result;
}

Pattern Resolver::filter_choice(const Term& term) {
  if (const std::optional<std::size_t> matcher = matcher_named(term)) {
    report_.mention(Role::matcher, term.word);
    environment_.named_functions.push_back(*matcher);
    return {MatcherPattern{*matcher}, term.span};
  }
  const bool is_constant = term.shape == Shape::name && environment_.is_constant(term.word.text);
  if (reads_as_pattern(term) || is_constant || term.shape == Shape::embedded) return pattern(term);
  report_.error(
      term.span,
      term.shape == Shape::name ? fmt::format("there is no matcher `{}`", term.word.text) : "this is not a pattern",
      {"here `|` joins array and object patterns, literals and matchers; `or` joins expressions"});
  return {Wildcard{}, term.span};
}

std::optional<std::size_t> Resolver::matcher_named(const Term& term) const {
  const auto function = term.shape == Shape::name ? environment_.find_function(term.word.text) : std::nullopt;
  return function && environment_.functions[*function].is_matcher ? function : std::nullopt;
}

Pattern Resolver::alternatives(const Term& term, Pattern (Resolver::*choice)(const Term&)) {
  Alternatives result;
  std::map<std::string_view, std::size_t> binders;  // how many choices bind each new variable
  scope_.branching(term, [&](const Term& part) {
    Names fresh = names_bound_by(part);
    std::erase_if(fresh, [&](std::string_view name) { return scope_.find(name).has_value(); });
    result.choices.push_back((this->*choice)(part));
    for (const std::string_view name : fresh) {
      if (scope_.find(name)) ++binders[name];
    }
  });
  for (const auto& [name, count] : binders) {
    if (count == term.parts.size()) continue;
    report_.error(term.span, fmt::format("`{}` is not bound on every side of `|`", name),
                  {"each side binds the same new variables; write `_` for a value that is not needed"});
    reported_unbound_.insert(name);
  }
  return {std::move(result), term.span};
}

}  // namespace jertl::lang
