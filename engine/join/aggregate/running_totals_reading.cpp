// How a RunningTotals answers.
#include "engine/join/aggregate/running_totals.hpp"

namespace jertl::engine {

std::optional<TallyTrees::Root> RunningTotals::tree() {
  if (groups_.empty() || !reach_moment()) return std::nullopt;
  const std::uint32_t number = group_numbers_.find(joined_in(outer_));
  if (number == store::TupleSet::kAbsent) return std::nullopt;
  Group& group = groups_[number];
  const std::uint64_t epoch = context_.memory.epoch();
  if (context_.moment == Moment::before && group.filled_in == epoch) return std::nullopt;
  seek(group, context_.moment == Moment::now || group.logged_in != epoch);

  words_.assign(1, Value::from_word(number));
  for (const Operand& operand : operands_) {
    const Value value = operand(outer_.frame.data());
    if (value.is_none()) return std::nullopt;
    words_.push_back(store::index_key(context_.pool, value));
  }
  const std::uint32_t found = tree_numbers_.find(words_);
  return found != store::TupleSet::kAbsent ? roots_[found] : store::kNoTreeNode;
}

Value RunningTotals::total() {
  const std::optional<TallyTrees::Root> root = tree();
  if (!root) return Value::none();
  context_.budget.tick();
  const std::optional<Tally> tally = ranged_ ? tally_in_range(*root) : trees_.sum_up(*root).tally;
  return tally ? tally->total(context_.pool, total_) : Value::none();
}

// A bound that comes from a difference is known only within a margin. It serves if no key there is in doubt.
std::optional<Tally> RunningTotals::tally_in_range(TallyTrees::Root root) {
  std::array<Limit::Place, 2> places;
  bool is_whole = true;
  for (std::size_t end = 0; end < 2; ++end) {
    if (!limits_[end]) continue;
    const Limit::Place& place = places[end] = (*limits_[end])(outer_.frame.data());
    if (place.finding == Finding::nothing) return Tally{};
    if (place.finding != Finding::found || place.end.value.is_array()) return std::nullopt;
    is_whole = is_whole && (place.is_whole || place.margin == 0);
  }
  if (limits_[0] && limits_[1] && places[0].end.sort() != places[1].end.sort()) return std::nullopt;
  if (places[0].margin > 0 || places[1].margin > 0) {
    const auto within = [&](double margins) {
      return trees_.sum_up(root, {places[0].moved(false, margins), places[1].moved(true, margins)});
    };
    const TallyTrees::Summary sure = within(-1);
    const TallyTrees::Summary possible = within(1);
    if (sure.keys == possible.keys) return sure.tally;
    if (!is_whole || sure.fractional_keys != possible.fractional_keys) return std::nullopt;
  }
  return trees_.sum_up(root, {places[0].end, places[1].end}).tally;
}

}  // namespace jertl::engine
