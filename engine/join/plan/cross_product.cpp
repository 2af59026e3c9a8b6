#include "engine/join/plan/cross_product.hpp"

#include <fmt/core.h>

namespace jertl::engine {

void warn_of_cross_product(Context& context, const Body& body, const Goal& goal) {
  constexpr std::size_t kManyRows = 1'000'000;
  constexpr std::size_t kManyFacts = 100;
  constexpr std::size_t kManyScans = 50;
  constexpr std::size_t kWorkForARow = 6;  // with its guards
  const std::size_t facts = goal.relation->size();
  if (goal.scanned < kManyRows || facts < kManyFacts || goal.scanned < kManyScans * facts) return;
  // Where most combinations conclude something, the product is what was asked for.
  if (goal.scanned < kManyScans * body.cost.kept || goal.scanned * kWorkForARow < context.budget.work()) return;
  if (body.rule == nullptr || (context.cross_product && context.cross_product->span == goal.span)) return;
  context.cross_product = {
      lang::Severity::warning,
      goal.span,
      fmt::format("most of the time goes to a cross product in rule `{}`: each match so far is tried with all facts of "
                  "`{}`",
                  body.rule->name, goal.relation->kind.name),
      {"an index serves a shared variable, and `==`, `<`, `in` or `starts_with` with this fact alone on one side",
       "`!=`, `matches` and a function of both facts are tried pair by pair; `jertl plan` shows each join"}};
  const bool was_muted = context.runtime.mute(false);
  context.runtime.warn(*context.cross_product);
  context.runtime.mute(was_muted);
}

}  // namespace jertl::engine
