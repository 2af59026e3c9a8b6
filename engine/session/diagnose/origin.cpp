// Origins, and the questions about syntax that finding the checks and trying them share.
#include <algorithm>

#include "engine/session/diagnose/checks.hpp"
#include "store/formats/text/spelling.hpp"

namespace jertl::engine::diagnose {

void Origin::add(const Origin& other) {
  constexpr std::size_t kMostPlaces = 32;
  exact = collected = nullptr;
  made |= other.made;
  for (Place* place : other.places) {
    if (places.size() < kMostPlaces && std::ranges::find(places, place) == places.end()) places.push_back(place);
  }
}

Sorts Origin::sorts() const {
  Sorts sorts = made;
  for (const Place* place : places) sorts |= place->seen;
  // Arithmetic makes whole floats of fractions.
  return exact == nullptr && !places.empty() && (sorts & kFraction) != 0 ? sorts | kWholeFloat : sorts;
}

const lang::Expression& unwrapped(const lang::Expression& expression) {
  const auto* embedded = std::get_if<lang::Embedded>(&expression.node);
  return embedded != nullptr ? unwrapped(*embedded->inner) : expression;
}

const lang::Expression* written_field(const lang::Expression& object, std::string_view field) {
  const auto* written = std::get_if<lang::ObjectExpression>(&unwrapped(object).node);
  if (written == nullptr) return nullptr;
  for (std::size_t at = written->keys.size(); at-- > 0;) {
    if (written->keys[at] == field) return &written->values[at];
  }
  return nullptr;
}

std::vector<const lang::Expression*> ordered_operands(const lang::Expression& expression) {
  using lang::BinaryOperator;
  const auto* binary = std::get_if<lang::Binary>(&expression.node);
  if (binary != nullptr && binary->op >= BinaryOperator::less && binary->op <= BinaryOperator::greater_equal)
    return {binary->left.get(), binary->right.get()};
  const auto* call = std::get_if<lang::Call>(&expression.node);
  const bool is_extreme = call != nullptr && call->function.callee == lang::Callee::builtin &&
                          (call->function.name == "min" || call->function.name == "max");
  if (is_extreme) return {call->arguments.data()};
  return {};
}

bool spells_a_number(std::string_view text) {
  const store::Spelling spelling = store::spelling_of(text);
  return spelling == store::Spelling::digits || spelling == store::Spelling::numeral;
}

}  // namespace jertl::engine::diagnose
