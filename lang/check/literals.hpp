// The values that literals stand for. A bad literal is reported, and gives a harmless value.
#pragma once

#include "lang/check/report.hpp"
#include "lang/syntax/syntax.hpp"

namespace jertl::lang {

inline bool is_literal(const Term& term) {
  return term.shape == Shape::literal || term.shape == Shape::negative_number;
}

Literal decode_literal(const Term& term, Report& report);
/// `word` includes its quotes.
std::string decode_string(const Word& word, Report& report);

}  // namespace jertl::lang
