// The kinds that a piece of a rule reads, and in what way.
#pragma once

#include "lang/syntax/module.hpp"

namespace jertl::lang {

/// The outermost `not` or `collect` around a fact condition, if there is one.
enum class Through { nothing, negation, collection };

struct Read {
  const FactCondition* condition;
  Span span;
  Through through;
};

/// In source order.
std::vector<Read> reads_of(const Conditions& conditions);
std::vector<Read> reads_of(const Conclusion& conclusion);
std::vector<Read> reads_of(const Rule& rule);

/// The kind that a conclusion derives, calls or acts on; empty when its target names none.
const std::string& kind_of(const Conclusion& conclusion);
/// The same, but for an action on a variable, each kind among `reads` whose fact that variable names.
std::vector<std::string> kinds_written(const Conclusion& conclusion, const std::vector<Read>& reads);

}  // namespace jertl::lang
