#include "engine/join/aggregate/running_totals.hpp"

#include <algorithm>

#include "engine/join/delta/dispatcher.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

bool reads_more_facts(const Goal& goal) {
  return goal.form == Goal::Form::fact || (goal.expression && lang::reads_facts(*goal.expression)) ||
         (goal.pattern && lang::reads_facts(*goal.pattern)) || std::ranges::any_of(goal.inner, [](const Scope& scope) {
           return std::ranges::any_of(scope, reads_more_facts);
         });
}

std::vector<std::uint32_t> words_of(std::span<const Value> group) {
  std::vector<std::uint32_t> words(group.size());
  std::ranges::transform(group, words.begin(), &Value::word);
  return words;
}

}  // namespace

bool RunningTotals::can_follow(const CollectRequest& request) {
  return request.total != Total::list && GroupScan::first_goal(request.collection) != nullptr &&
         std::ranges::none_of(std::span(request.collection.scope).subspan(1), reads_more_facts) &&
         !lang::reads_facts(request.element);
}

RunningTotals::RunningTotals(Context& context, Body& body, const CollectRequest& request)
    : context_(context),
      relation_(*request.collection.scope.front().relation),
      total_(request.total),
      scan_(context, body, request, true) {}

bool RunningTotals::is_changing() const {
  return relation_.kind.in_step || (relation_.tuples != nullptr && relation_.tuples->in_step);
}

void RunningTotals::catch_up() {
  const std::uint64_t epoch = context_.memory.epoch();
  if (std::exchange(era_, context_.memory.era()) != context_.memory.era()) entries_.clear();
  if (!is_changing() || std::exchange(caught_up_in_, epoch) == epoch) return;
  const auto count = [&](const Change& change) {
    const auto count_element = [&](std::span<const Value> group, Value element) {
      const auto found = entries_.find(words_of(group));
      if (found == entries_.end()) return true;
      Entry& entry = found->second;
      if (std::exchange(entry.changed_in, epoch) != epoch) entry.before = entry.tally.total();
      entry.tally.count(element, change.added);
      return true;
    };
    if (!entries_.empty() && !scan_.run(count_element, change.fact)) entries_.clear();
  };
  for (Kind* kind : {&relation_.kind, relation_.tuples}) {
    if (kind != nullptr && kind->in_step && !entries_.empty()) for_each_change(*kind, count);
  }
}

bool RunningTotals::reach_moment() {
  if (std::exchange(era_, context_.memory.era()) != context_.memory.era()) entries_.clear();
  if (relation_.kind.outside != nullptr) return false;
  if (context_.moment == Moment::before || !is_changing()) return true;
  if (context_.givens_are_final) catch_up();
  return context_.givens_are_final;
}

Value RunningTotals::find(std::span<const Value> group) {
  if (entries_.empty() || !reach_moment()) return Value::none();
  const auto found = entries_.find(words_of(group));
  if (found == entries_.end()) return Value::none();
  const Entry& entry = found->second;
  const bool has_moved_on = context_.moment == Moment::before && entry.changed_in == context_.memory.epoch();
  return has_moved_on ? entry.before : entry.tally.total();
}

void RunningTotals::follow(std::span<const Value> group, std::span<const Value> elements) {
  const std::uint64_t epoch = context_.memory.epoch();
  if (!reach_moment() || (context_.moment == Moment::before && caught_up_in_ == epoch)) return;
  Entry entry{Tally(context_.pool, total_), context_.moment == Moment::now ? epoch : 0};
  for (const Value element : elements) entry.tally.count(element, true);
  entries_.erase(words_of(group));
  entries_.emplace(words_of(group), std::move(entry));
}

}  // namespace jertl::engine
