#include "engine/explain/reversal.hpp"

#include <algorithm>

namespace jertl::engine::explain {

void Reversal::for_each(Value value, store::FunctionRef<bool(Support)> visit) {
  if (!index_ && wasted_work_ > patience_) try_to_index();
  if (!index_) return search_backwards(value, visit);
  for (auto [entry, end] = index_->equal_range(value); entry != end && visit(entry->second);) ++entry;
}

void Reversal::search_backwards(Value value, store::FunctionRef<bool(Support)> visit) {
  constexpr std::uint64_t kFairWork = 32;  // for a search, and again for each match that it finds
  constexpr std::uint64_t kLeastPatience = 10'000;
  Bindings known(maker.rule->variables.size());
  if (!demand_value(*maker.filling, value, program_.context.pool, known)) return;
  if (!backwards_) {
    backwards_.emplace(program_, conditions, known, maker.filling);
    patience_ = kLeastPatience;
    for (const Goal* goal : backwards_->body().premises)
      patience_ += goal->relation != nullptr ? 8 * goal->relation->size() : 0;
  }
  const store::Budget& budget = program_.context.budget;
  std::uint64_t fair_end = budget.work() + kFairWork;
  backwards_->for_each(known, [&] {
    if (backwards_->result() != value) return true;
    const std::uint64_t before = budget.work();
    const bool goes_on = visit({this, backwards_->bindings(), backwards_->facts()});
    fair_end += kFairWork + budget.work() - before;
    return goes_on;
  });
  wasted_work_ += budget.work() - std::min(fair_end, budget.work());
}

void Reversal::try_to_index() {
  constexpr std::size_t kMostIndexed = 4'000'000;
  const store::Budget& budget = program_.context.budget;
  const std::uint64_t last_work = budget.work() + wasted_work_;
  const Bindings unbound(maker.rule->variables.size());
  Inquiry forwards(program_, conditions, unbound, maker.filling);
  auto& index = index_.emplace();
  const bool finished = forwards.for_each(unbound, [&] {
    const Value concluded = forwards.result();
    index.emplace(concluded, Support{this, forwards.bindings(), forwards.facts()});
    return budget.work() <= last_work && index.size() < kMostIndexed;
  });
  patience_ = index.size() < kMostIndexed ? 4 * wasted_work_ : ~std::uint64_t{0};
  if (!finished) index_.reset();
}

}  // namespace jertl::engine::explain
