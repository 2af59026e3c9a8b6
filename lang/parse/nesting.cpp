// The limit on how deeply source may nest.
#include <fmt/core.h>

#include <algorithm>

#include "lang/parse/term.hpp"

namespace jertl::lang {
namespace {

/// Passes over the syntax recurse, and this much fits a thread's stack with room to spare.
constexpr std::size_t kDeepestSource = 2048;

/// The shapes that only hold a part in place add no level.
bool adds_level(Shape shape) {
  return shape != Shape::entry && shape != Shape::spread && shape != Shape::keyed && shape != Shape::statement &&
         shape != Shape::group && shape != Shape::chain && shape != Shape::clause && shape != Shape::inline_function;
}

}  // namespace

Nesting::Nesting(std::size_t max_depth) : limit_(std::min(max_depth, kDeepestSource)) {}

Term Nesting::measured(Term term) const {
  for (const Term& part : term.parts) term.height = std::max(term.height, part.height);
  if (adds_level(term.shape)) ++term.height;
  if (term.height > limit_) refuse(term.span);
  return term;
}

void Nesting::refuse(Span span) const {
  throw SyntaxFault{{Severity::error,
                     span,
                     fmt::format("this nests more than {} levels deep, which passes --max-depth", limit_),
                     {"each bracket is a level, and so is each operator of a chain; `sum([a, b, c])` and "
                      "`x in [a, b, c]` take any number of terms",
                      fmt::format("--max-depth raises the limit, for rules up to {}", kDeepestSource)}}};
}

}  // namespace jertl::lang
