// All that follows from the given facts, worked out from nothing each time.
#pragma once

#include "tests/model/naive/matching.hpp"

namespace jertl::naive {

/// The kind and the template of a deriving rule's conclusion.
std::pair<const std::string&, const lang::Expression&> target_of(const lang::Conclusion& conclusion);
const lang::KindDeclaration* declaration_of(const lang::Module& module, const std::string& kind);
/// The key that the kind's declaration takes from `value`, if it declares one. Throws Failure for a refused fact.
std::optional<Json> declared_key(const lang::Module& module, const std::string& kind, const Json& value);

/// The given facts and the derived ones, which have no id or recency yet. Throws Failure or Endless.
Memory derive(const lang::Module& module, const Memory& given);

}  // namespace jertl::naive
