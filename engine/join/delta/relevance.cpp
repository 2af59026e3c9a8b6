#include "engine/join/delta/relevance.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "engine/join/plan/executor.hpp"
#include "engine/join/plan/filters.hpp"

namespace jertl::engine {
namespace {

bool all_among(const std::vector<Slot>& slots, const std::vector<Slot>& known) {
  return std::ranges::all_of(slots, [&](Slot slot) { return std::ranges::count(known, slot) > 0; });
}

}  // namespace

Relevance::Relevance(Context& context, Body& body, const NestedRead& read)
    : context_(context), body_(body), read_(read), around_(read.top != nullptr ? read.top->needs : body.bound_at_end) {
  const bool is_existence =
      read.top != nullptr && (read.top->form == Goal::Form::exists || read.top->form == Goal::Form::absent);
  seeds_decide_ = is_existence && is_harmless(*read.top) && all_among(read.top->needs, read.shared);

  std::vector<Slot> known = around_;
  known.insert(known.end(), read.goal->binds.begin(), read.goal->binds.end());
  tied_ = filters_within(*read.scope, known);
  std::erase_if(tied_, [&](const Goal* goal) {
    return goal->form != Goal::Form::test || all_among(goal->needs, read.goal->binds);
  });
  tied_.insert(tied_.begin(), read.goal);
}

void Relevance::drop_unchanged(store::TupleSet& seeds) {
  if (!seeds_decide_ || seeds.size() == 0) return;
  Plan& plan =
      *outcome_.get(body_, [this] { return make_plan(context_, body_, {read_.top}, {.bound = read_.shared}); });
  const Muting muting(context_.runtime, true);
  const auto holds_at = [&](Moment moment) {
    const Running running(context_, body_, moment);
    return Executor(context_, body_).has_match(plan);
  };
  std::vector<std::size_t> changed;
  for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
    for (std::size_t at = 0; at < read_.shared.size(); ++at)
      body_.frame[lang::index_of(read_.shared[at])] = seeds[seed][at];
    const std::size_t errors = context_.runtime.tolerated();
    if (holds_at(Moment::before) != holds_at(Moment::now) || context_.runtime.tolerated() != errors)
      changed.push_back(seed);
  }
  if (changed.size() == seeds.size()) return;
  store::TupleSet kept;
  for (const std::size_t seed : changed) kept.insert(seeds[seed]);
  seeds = std::move(kept);
}

bool Relevance::concerns_match(std::span<const Change> changes) {
  constexpr std::size_t kFewChanges = 16;
  if (changes.empty() || changes.size() > kFewChanges) return true;
  Plan& plan = *ties_.get(
      body_, [this] { return make_plan(context_, body_, tied_, {.bound = around_, .pinned = {read_.goal}}); });
  const Muting muting(context_.runtime, true);
  const std::size_t errors = context_.runtime.tolerated();
  const bool concerns = std::ranges::any_of(changes, [&](const Change& change) {
    read_.goal->current = change.fact;
    return Executor(context_, body_).has_match(plan);
  });
  read_.goal->current.kind = nullptr;
  return concerns || context_.runtime.tolerated() != errors;
}

}  // namespace jertl::engine
