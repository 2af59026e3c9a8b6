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
  if (!demand_value(*maker.filling, value, network_.context.pool, known)) return;
  if (!backwards_) {
    backwards_.emplace(network_, conditions, known, maker.filling);
    patience_ = kLeastPatience;
    for (const Goal* goal : backwards_->body().premises)
      patience_ += goal->relation != nullptr ? 8 * goal->relation->size() : 0;
  }
  const store::Watch& watch = network_.context.watch;
  std::uint64_t fair_end = watch.work() + kFairWork;
  backwards_->for_each(known, [&] {
    if (backwards_->result() != value) return true;
    const std::uint64_t before = watch.work();
    const bool goes_on = visit({this, backwards_->bindings(), backwards_->facts()});
    fair_end += kFairWork + watch.work() - before;
    return goes_on;
  });
  wasted_work_ += watch.work() - std::min(fair_end, watch.work());
}

void Reversal::try_to_index() {
  constexpr std::size_t kMostIndexed = 4'000'000;
  const store::Watch& watch = network_.context.watch;
  const std::uint64_t last_work = watch.work() + wasted_work_;
  const Bindings unbound(maker.rule->variables.size());
  Inquiry forwards(network_, conditions, unbound, maker.filling);
  auto& index = index_.emplace();
  const bool finished = forwards.for_each(unbound, [&] {
    const Value concluded = forwards.result();
    index.emplace(concluded, Support{this, forwards.bindings(), forwards.facts()});
    return watch.work() <= last_work && index.size() < kMostIndexed;
  });
  patience_ = index.size() < kMostIndexed ? 4 * wasted_work_ : ~std::uint64_t{0};
  if (!finished) index_.reset();
}

}  // namespace jertl::engine::explain
