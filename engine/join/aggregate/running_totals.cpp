// How the groups of a RunningTotals are filled and kept up.
#include "engine/join/aggregate/running_totals.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "engine/join/delta/router.hpp"
#include "engine/join/normal/conjuncts.hpp"

namespace jertl::engine {

std::shared_ptr<RunningTotals> RunningTotals::of(Context& context, Body& body, const lang::Collect& collect,
                                                 Total total) {
  const Span element = collect.element->span;
  auto& shared = body.collections.at(collect.conditions.get()).running_totals[{total, element}];
  if (!shared) shared = std::make_shared<RunningTotals>(context, body, collect, total);
  return shared;
}

RunningTotals::RunningTotals(Context& context, Body& outer, lang::Collect collect, Total total)
    : context_(context), outer_(outer), collect_(std::move(collect)), total_(total), trees_(context.pool, total) {}

bool RunningTotals::prepare() {
  const Collection& collection = outer_.collections.at(collect_.conditions.get());
  if (has_slot(collection.needs, collection.focus) || !is_tame(*collect_.element, outer_.module)) return false;
  std::optional<Grouping> grouping;
  const Body::Written written{
      .conditions = *collect_.conditions,
      .slots = outer_.frame.size(),
      .supplied = bound_from(collection.needs, outer_.frame.size()),
      .rewrite = [&](Body& body) { grouping = Grouping::take_from(body, context_.pool, collection.needs); }};
  auto tracker = std::make_unique<Tracker>(context_, outer_.schema, written, outer_.rule, inbox_, 0);
  Body& body = tracker->body();
  if (!grouping || (total_ == Total::list && grouping->range() != nullptr)) return false;
  std::vector<Slot> known = body.bound_at_end;
  std::erase_if(known,
                [&](Slot slot) { return has_slot(collection.needs, slot) && !has_slot(grouping->joined, slot); });
  if (!all_among(needs_of(*collect_.element, outer_), known)) return false;
  if (std::ranges::count(body.fact_goals, nullptr, &Goal::relation) > 0) return false;

  const Bound inside = bound_from(known, body.frame.size());
  const Bound outside = bound_from(collection.needs, outer_.frame.size());
  const Site site{context_.runtime};
  element_.emplace(*collect_.element, inside, site);
  for (const Term& equality : grouping->equalities) {
    columns_.emplace_back(*equality.column, inside, site);
    operands_.emplace_back(*equality.expression, outside, site);
  }
  if (grouping->range() != nullptr) ranged_.emplace(*grouping->range()->column, inside, site);
  if (grouping->low) limits_[0].emplace(*grouping->low, outside, site);
  if (grouping->high) limits_[1].emplace(*grouping->high, outside, site);
  tracker_ = std::move(tracker);
  grouping_ = std::move(grouping);
  return true;
}

void RunningTotals::pay_rent(const std::shared_ptr<RunningTotals>& self, std::size_t rows) {
  constexpr std::size_t kDearSearch = 12;
  if (rows < kDearSearch) return;
  const bool is_first = rent_ == 0;
  rent_ += rows;
  if (is_first) return;
  if (!std::exchange(is_prepared_, true) && prepare()) context_.add_follower(self);
  if (!grouping_) return;
  // A search reads a whole group unless comparisons narrow it. A fresh start asks for each whole group once.
  std::size_t facts = 0;
  for (const Goal* premise : tracker_->body().premises) facts += premise->relation->size();
  const bool is_narrowed = ranged_ || !columns_.empty();
  if (is_narrowed ? 4 * rent_ < facts : context_.fresh_start) return;
  // Where the groups are few, the others will soon change too, and one pass is quicker than a search for each.
  constexpr std::size_t kFewGroups = 64;
  const auto is_loaded = [](const Goal* goal) { return goal->relation->kind.rows.complete(); };
  follow(!is_narrowed && groups_.empty() && kFewGroups * rows >= facts &&
         std::ranges::all_of(tracker_->body().fact_goals, is_loaded));
}

void RunningTotals::forget() {
  inbox_.clear();
  trees_.clear();
  group_numbers_.clear();
  tree_numbers_.clear();
  groups_.clear();
  roots_.clear();
}

bool RunningTotals::is_changing() const {
  return std::ranges::any_of(tracker_->body().fact_goals,
                             [](const Goal* goal) { return has_changes(*goal->relation); });
}

bool RunningTotals::reach_moment() {
  if (std::exchange(era_, context_.memory.era()) != context_.memory.era()) forget();
  const auto is_outside = [](const Goal* goal) { return goal->relation->kind.outside != nullptr; };
  if (std::ranges::any_of(tracker_->body().fact_goals, is_outside)) return false;
  if (context_.moment == Moment::before || !is_changing()) return true;
  if (!context_.givens_are_final && !context_.fresh_start) return false;
  catch_up();
  return true;
}

std::span<const Value> RunningTotals::joined_in(const Body& body) {
  words_.clear();
  for (const Slot slot : grouping_->joined) words_.push_back(body.frame[lang::index_of(slot)]);
  return words_;
}

std::optional<RunningTotals::Delta> RunningTotals::delta_of(std::uint32_t group, int sign) {
  Frame frame = tracker_->body().frame.data();
  words_.assign(1, Value::from_word(group));
  for (const Operand& column : columns_) {
    const Value value = column(frame);
    if (value.is_none()) return std::nullopt;
    words_.push_back(store::index_key(context_.pool, value));
  }
  const Value element = (*element_)(frame);
  Value key = total_ == Total::list && !element.is_none() ? element : Value::null();
  if (ranged_) {
    key = (*ranged_)(frame);
    if (grouping_->range()->of_instant) key = instant_key(context_.pool, key);
    if (!key.is_number() && !key.is_string()) return std::nullopt;
    key = store::index_key(context_.pool, key);
  }
  const auto [tree, is_new] = tree_numbers_.insert(words_);
  if (is_new) roots_.push_back(store::kNoTreeNode);
  return Delta{tree, key, element, sign};
}

void RunningTotals::follow(bool all_groups) {
  const std::uint64_t epoch = context_.memory.epoch();
  if (!reach_moment() || (context_.moment == Moment::before && caught_up_in_ == epoch)) return;
  const Group fresh{.filled_in = context_.moment == Moment::now && is_changing() ? epoch : 0};
  if (!group_numbers_.insert(joined_in(outer_)).second) return;
  groups_.push_back(fresh);
  Body& body = tracker_->body();
  bind_slots(body, grouping_->joined, words_);
  Plan& plan = all_groups
                   ? *tracker_->whole_plan()
                   : *to_group_.get(body, [&] { return make_plan(context_, body, {.bound = grouping_->joined}); });
  const Muting muting(context_.runtime, true);
  const Running running(context_, body, context_.moment);
  // Should a limit stop it half way, the next use starts afresh.
  const std::uint64_t era = std::exchange(era_, 0);
  Executor(context_, body).run(plan, [&] {
    const auto [group, is_new] = group_numbers_.insert(joined_in(body));
    if (is_new) groups_.push_back(fresh);
    if (const auto delta = delta_of(group, 1)) trees_.count(roots_[delta->tree], delta->key, delta->element, 1);
    return true;
  });
  era_ = era;
  outer_.cost.tried += std::exchange(body.cost.tried, 0);
}

void RunningTotals::catch_up() {
  const std::uint64_t epoch = context_.memory.epoch();
  if (std::exchange(era_, context_.memory.era()) != context_.memory.era()) forget();
  if (caught_up_in_ == epoch || !is_changing()) return;
  caught_up_in_ = epoch;
  for (Trigger& trigger : tracker_->triggers()) {
    const Relation& relation = *trigger.goal->relation;
    const std::size_t changes = Router::changes_in(relation);
    if (groups_.empty() || (changes > context_.memory.thresholds.changes && 2 * changes > relation.size()))
      return forget();
    for_each_change(relation, [&](const Change& change) { tracker_->receive(trigger, change); });
  }
  Body& body = tracker_->body();
  const Muting muting(context_.runtime, true);
  const std::size_t errors = context_.runtime.tolerated();
  tracker_->find_all_seeds();
  for (const Moment moment : {Moment::before, Moment::now}) {
    const Running running(context_, body, moment);
    tracker_->count_touched(moment == Moment::now, [&] {
      const std::uint32_t number = group_numbers_.find(joined_in(body));
      const auto delta =
          number != store::TupleSet::kAbsent ? delta_of(number, moment == Moment::now ? 1 : -1) : std::nullopt;
      if (!delta) return true;
      Group& group = groups_[number];
      if (std::exchange(group.logged_in, epoch) != epoch) {
        seek(group, true);
        group.log.clear();
        group.is_applied = false;
      }
      group.log.push_back(*delta);
      return true;
    });
  }
  inbox_.clear();
  outer_.cost.tried += std::exchange(body.cost.tried, 0);
  // A search will meet the error in its turn, and report it.
  if (context_.runtime.tolerated() != errors) forget();
}

void RunningTotals::seek(Group& group, bool applied) {
  if (std::exchange(group.is_applied, applied) == applied) return;
  for (std::size_t at = 0; at < group.log.size(); ++at) {
    const Delta& delta = group.log[applied ? at : group.log.size() - 1 - at];
    trees_.count(roots_[delta.tree], delta.key, delta.element, applied ? delta.sign : -delta.sign);
  }
}

}  // namespace jertl::engine
