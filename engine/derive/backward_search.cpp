#include "engine/derive/backward_search.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"

namespace jertl::engine {
namespace {

/// Binds the variables that stand in the template. False if the fact cannot be the template's.
bool bind_from(const Head& head, Value fact, const Pool& pool, Body& body) {
  return std::ranges::all_of(head.variables, [&](const auto& variable) {
    const Value part = store::value_at(pool, variable.second, fact, Value::none());
    body.frame[lang::index_of(variable.first)] = part;
    return !part.is_none();
  });
}

}  // namespace

std::uint32_t rank_of_match(const Stratum& stratum, Production& production) {
  std::uint32_t highest = 0;
  for (const Goal* premise : production.tracker.body().premises) {
    if (!production.recursive || !stratum.holds(premise->relation)) continue;
    const FactRef& fact = premise->current;
    const bool is_given = !fact.is_tuple() && fact.kind->rows[fact.row].is_given();
    if (!is_given) highest = std::max({highest, 1U, fact.is_tuple() ? 0 : fact.kind->rows[fact.row].supports});
  }
  return highest + 1;
}

std::optional<std::uint32_t> find_support(Context& context, Stratum& stratum, const Relation& relation, Value fact,
                                          std::uint32_t highest) {
  const Muting muting(context.runtime, true);
  for (Production& production : stratum.productions) {
    if (production.recursive && highest == 1) continue;
    for (Head& head : production.heads) {
      Body& body = production.tracker.body();
      if (head.relation != &relation || !bind_from(head, fact, context.pool, body)) continue;
      const Running running(context, body, Moment::now);
      Plan& plan = *head.backwards.get(body, [&] {
        Start start;
        for (const auto& variable : head.variables) start.bound.push_back(variable.first);
        return make_plan(context, body, start);
      });
      std::uint32_t rank = 0;
      const auto is_no_support = [&] {
        rank = rank_of_match(stratum, production);
        return rank > highest || head.conclude(context, production.tracker.body().frame.data(), true) != fact;
      };
      if (!Executor(context, body).run(plan, is_no_support)) return rank;
    }
  }
  return std::nullopt;
}

}  // namespace jertl::engine
