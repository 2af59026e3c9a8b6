// Puts the values of constants in the places that name them.
#include <fmt/core.h>

#include <algorithm>

#include "lang/check/resolver.hpp"

namespace jertl::lang {
namespace {

const Compound* compound_in(const Literal& literal) {
  const auto* compound = std::get_if<CompoundPtr>(&literal.value);
  return compound != nullptr ? compound->get() : nullptr;
}

}  // namespace

std::optional<Literal> Environment::read_constant(const Word& name) const {
  const auto found = constant_numbers.find(name.text);
  if (found == constant_numbers.end()) return std::nullopt;
  report.mention(Role::constant, name);
  return constant_value(found->second, name.span);
}

/// For the places that only a variable can fill: `C ~ p`, `C<<p>>` and `**C`. It is bound just before the condition.
Slot Resolver::constant_variable(const Word& name) {
  const Slot slot = scope_.add_hidden(name);
  ExpressionPtr value = share(Expression{environment_.read_constant(name).value_or(Literal{}), name.span});
  if (open_conditions_ != nullptr) {
    open_conditions_->push_back({Assignment{slot, std::move(value)}, name.span});
  } else {
    report_.error(name.span, fmt::format("the constant `{}` can stand in this place only in a condition", name.text),
                  {fmt::format("write a variable here, and compare it in a guard, as in `<<x == {}>>`", name.text)});
  }
  return slot;
}

/// Whether `term` is `*C`. If so, the elements of the constant are added.
bool Resolver::splice_constant(const Term& term, std::vector<Pattern>& elements) {
  if (term.shape != Shape::spread || term.parts.front().shape != Shape::name) return false;
  const Word& name = term.parts.front().word;
  const std::optional<Literal> constant = environment_.read_constant(name);
  if (!constant) return false;
  if (const Compound* array = compound_in(*constant); array != nullptr && !array->is_object) {
    for (const Literal& element : array->values) elements.push_back({element, term.span});
  } else {
    report_.error(name.span, fmt::format("`*` needs an array, and the constant `{}` is not one", name.text));
  }
  return true;
}

/// A field of a constant is a literal too, so that an index can serve a comparison with it.
Expression Resolver::member(const Term& term) {
  Expression object = expression(term.parts.front());
  const auto* literal = std::get_if<Literal>(&object.node);
  if (const Compound* known = literal != nullptr ? compound_in(*literal) : nullptr) {
    const auto key = std::ranges::find(known->keys, term.word.text);
    if (key != known->keys.end())
      return {known->values[static_cast<std::size_t>(key - known->keys.begin())], term.span};
    if (Hints hints = report_.suggest(term.word.text, [&] { return known->keys; }); !hints.empty()) {
      report_.warn(term.word.span, fmt::format("this constant has no key \"{}\", so it gives null", term.word.text),
                   std::move(hints));
    }
  }
  return {Member{share(std::move(object)), std::string(term.word.text)}, term.span};
}

/// The right side of `in`. A short array is spelled out, so that it is planned as a written list is.
Expression Resolver::container(const Term& term) {
  constexpr std::size_t kLongestSpelledOut = 1000;
  Expression whole = expression(term);
  const auto* literal = std::get_if<Literal>(&whole.node);
  const Compound* known = literal != nullptr ? compound_in(*literal) : nullptr;
  if (known == nullptr || known->is_object || known->values.size() > kLongestSpelledOut) return whole;
  ArrayExpression array;
  for (const Literal& element : known->values) array.elements.push_back({element, term.span});
  return {std::move(array), term.span};
}

}  // namespace jertl::lang
