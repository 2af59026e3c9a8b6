// Guesses what a user meant, where a text does not parse.
#pragma once

#include "lang/parse/parser.hpp"

namespace jertl::lang {

/// How to mend the text, given that the token at `index` is not one of `expected`. Empty when there is no good guess.
std::string likely_mistake(const Passage& passage, std::size_t index, const std::vector<TokenKind>& expected);

}  // namespace jertl::lang
