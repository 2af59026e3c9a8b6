#include "engine/plan/ways.hpp"

#include "lang/walk.hpp"

namespace jertl::engine {
namespace {

using Ways = std::vector<lang::Conditions>;

Ways ways_through_one(const lang::Condition& condition, const std::function<bool(const lang::Condition&)>& unwrap) {
  const auto* existence = std::get_if<lang::Existence>(&condition.node);
  if (existence != nullptr && !existence->negated && unwrap(condition)) return ways_through(existence->inner, unwrap);
  const auto* disjunction = std::get_if<lang::Disjunction>(&condition.node);
  if (disjunction == nullptr || !lang::reads_facts(condition)) return {{condition}};
  Ways ways;
  for (const lang::Conditions& branch : disjunction->branches) {
    const Ways more = ways_through(branch, unwrap);
    if (more.empty() || ways.size() + more.size() > kMostWays) return {};
    ways.insert(ways.end(), more.begin(), more.end());
  }
  return ways;
}

}  // namespace

Ways ways_through(const lang::Conditions& conditions, const std::function<bool(const lang::Condition&)>& unwrap) {
  Ways ways(1);
  for (const lang::Condition& condition : conditions) {
    const Ways endings = ways_through_one(condition, unwrap);
    const std::size_t beginnings = ways.size();
    if (endings.empty() || beginnings * endings.size() > kMostWays) return {};
    ways.resize(beginnings * endings.size());
    for (std::size_t at = ways.size(); at-- > 0;) {
      if (at >= beginnings) ways[at] = ways[at % beginnings];
      const lang::Conditions& ending = endings[at / beginnings];
      ways[at].insert(ways[at].end(), ending.begin(), ending.end());
    }
  }
  return ways;
}

}  // namespace jertl::engine
