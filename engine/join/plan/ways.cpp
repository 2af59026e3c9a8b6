#include "engine/join/plan/ways.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/eval/runtime.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kMostWays = 4096;

/// Empty if there would be too many.
using Ways = std::vector<lang::Conditions>;

Ways ways_through(const lang::Conditions& conditions, Unwrap unwrap);

bool opens_up(const lang::Condition& condition, Unwrap unwrap) {
  if (const auto* existence = std::get_if<lang::Existence>(&condition.node)) {
    return !existence->negated && unwrap(condition);
  }
  return std::holds_alternative<lang::Disjunction>(condition.node) && lang::reads_facts(condition);
}

Ways ways_through_one(const lang::Condition& condition, Unwrap unwrap) {
  if (!opens_up(condition, unwrap)) return {{condition}};
  if (const auto* existence = std::get_if<lang::Existence>(&condition.node)) {
    return ways_through(existence->inner, unwrap);
  }
  Ways ways;
  for (const lang::Conditions& branch : std::get<lang::Disjunction>(condition.node).branches) {
    const Ways more = ways_through(branch, unwrap);
    if (more.empty() || ways.size() + more.size() > kMostWays) return {};
    ways.insert(ways.end(), more.begin(), more.end());
  }
  return ways;
}

Ways ways_through(const lang::Conditions& conditions, Unwrap unwrap) {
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

}  // namespace

void for_each_way(const lang::Rule& rule, Unwrap unwrap, store::FunctionRef<void(const lang::Conditions&)> visit) {
  const auto is_plain = [&](const lang::Condition& condition) { return !opens_up(condition, unwrap); };
  if (std::ranges::all_of(rule.conditions, is_plain)) return visit(rule.conditions);
  const Ways ways = ways_through(rule.conditions, unwrap);
  if (ways.empty()) {
    throw RunFault(fmt::format("the `or`s of rule `{}` combine in more than {} ways", rule.name, kMostWays), rule.span,
                   {"put `exists` before an `or` that binds nothing, or let rules of their own conclude its branches"});
  }
  for (const lang::Conditions& way : ways) visit(way);
}

}  // namespace jertl::engine
