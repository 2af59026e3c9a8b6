#include "engine/agenda/lead.hpp"

#include <algorithm>

#include "store/base/prefetch.hpp"

namespace jertl::engine {
namespace {

/// Bindings decide. Where they are equal, places and facts do, so that the order never depends on history.
bool has_lesser_values(const Pool& pool, const Lead& one, const Lead& other) {
  const auto differ = [&](Slot slot) { return one.frame[lang::index_of(slot)] != other.frame[lang::index_of(slot)]; };
  const auto lesser = [&](Slot slot) {
    return pool.compare(one.frame[lang::index_of(slot)], other.frame[lang::index_of(slot)]) < 0;
  };
  const std::span<const Slot> all = one.way->rule.bindings;
  const auto known = [&](const Lead& lead) { return lead.is_whole() ? all.size() + 1 : lead.known; };
  const std::span<const Slot> bindings = all.first(std::min({known(one), known(other), all.size()}));
  if (const auto slot = std::ranges::find_if(bindings, differ); slot != bindings.end()) return lesser(*slot);
  if (!one.is_whole() || !other.is_whole()) return known(one) < known(other);
  if (one.way != other.way) return one.way->tracker.number() < other.way->tracker.number();
  for (std::size_t at = 0; at < one.premises.size(); ++at) {
    const Value mine = one.premises[at].kind->rows[one.premises[at].row].identity();
    const Value theirs = other.premises[at].kind->rows[other.premises[at].row].identity();
    if (mine != theirs) return pool.compare(mine, theirs) < 0;
  }
  const std::vector<Slot>& places = one.way->body().places;
  const auto place = std::ranges::find_if(places, differ);
  return place != places.end() && lesser(*place);
}

}  // namespace

Lead::Lead(Way& of_way) : way(&of_way), frame(of_way.body().frame.begin(), of_way.body().frame.end()) {
  premises.reserve(way->body().premises.size());
  for (const Goal* premise : way->body().premises) premises.push_back({premise->current.kind, premise->current.row});
}

bool Lead::stands() const {
  for (std::size_t at = 0; at < premises.size(); ++at) {
    if (premises[at].kind == nullptr) continue;
    const Row& row = premises[at].kind->rows[premises[at].row];
    if (way->body().premises[at]->relation != nullptr ? !row.is(Moment::now) : !row.is_given()) return false;
  }
  return true;
}

void Lead::restore() const {
  Body& body = way->body();
  std::ranges::copy(frame, body.frame.begin());
  for (std::size_t at = 0; at < premises.size(); ++at) {
    const auto [kind, row] = premises[at];
    body.premises[at]->current = kind != nullptr ? FactRef::of(*kind, row) : FactRef{};
  }
}

void Lead::bound_recency(std::uint64_t newest, const Goal* next, std::uint64_t next_recency) {
  recency.resize(premises.size());
  for (std::size_t at = 0; at < premises.size(); ++at) {
    const Goal* goal = way->body().premises[at];
    if (premises[at].kind != nullptr) {
      recency[at] = premises[at].kind->rows[premises[at].row].recency;
    } else if (goal == next) {
      recency[at] = next_recency;
    } else {
      recency[at] = goal->relation != nullptr ? std::min(newest, goal->relation->kind.rows.newest()) : newest;
    }
  }
  std::sort(recency.begin(), recency.end(), std::greater());
}

bool goes_ahead(const Pool& pool, const Lead& one, const Lead& other) {
  const ActionRule& mine = one.way->rule;
  const ActionRule& theirs = other.way->rule;
  if (mine.written.priority != theirs.written.priority) return mine.written.priority > theirs.written.priority;
  if (one.recency != other.recency) return one.recency > other.recency;
  const auto has_bindings = [](const Lead& lead) { return lead.is_whole() || lead.tied != nullptr; };
  if (!has_bindings(one) || !has_bindings(other)) return has_bindings(other);
  return &mine != &theirs ? mine.order < theirs.order : has_lesser_values(pool, one, other);
}

template <bool kBreaksTies>
bool LeadHeap::Behind<kBreaksTies>::operator()(const Item& one, const Item& other) const {
  if (one.rank != other.rank) return pool.compare(other.rank, one.rank) < 0;
  if (one.priority != other.priority) return other.priority > one.priority;
  if (one.newest[0] != other.newest[0]) return other.newest[0] > one.newest[0];
  if (!kBreaksTies || one.newest[1] != other.newest[1]) return other.newest[1] > one.newest[1];
  return goes_ahead(pool, *other.lead, *one.lead);
}

// A lead whose facts have gone is dropped when it comes to the top, which in a long loop may be never.
void LeadHeap::drop_fallen() {
  const auto has_fallen = [](const Item& item) { return !item.lead->stands(); };
  if (std::erase_if(waiting_, has_fallen) > 0) std::make_heap(waiting_.begin(), waiting_.end(), Behind<false>{*pool_});
  if (std::erase_if(foremost_, has_fallen) > 0)
    std::make_heap(foremost_.begin(), foremost_.end(), Behind<true>{*pool_});
  next_sweep_ = 4 * (waiting_.size() + foremost_.size()) + kFewLeads;
}

void LeadHeap::push(LeadPtr lead) {
  if (waiting_.size() + foremost_.size() >= next_sweep_) drop_fallen();
  std::array<std::uint64_t, 2> newest{};
  std::copy_n(lead->recency.begin(), std::min(lead->recency.size(), newest.size()), newest.begin());
  waiting_.push_back({lead->way->rule.written.priority, newest, lead->rank, std::move(lead)});
  std::push_heap(waiting_.begin(), waiting_.end(), Behind<false>{*pool_});
}

Lead* LeadHeap::top() {
  const Behind<false> is_behind{*pool_};
  while (!waiting_.empty() && (foremost_.empty() || !is_behind(waiting_.front(), foremost_.front()))) {
    std::pop_heap(waiting_.begin(), waiting_.end(), is_behind);
    if (!waiting_.empty()) store::prefetch(waiting_.front().lead.get());
    if (waiting_.back().lead->stands()) {
      foremost_.push_back(std::move(waiting_.back()));
      std::push_heap(foremost_.begin(), foremost_.end(), Behind<true>{*pool_});
    }
    waiting_.pop_back();
  }
  return foremost_.empty() ? nullptr : foremost_.front().lead.get();
}

LeadPtr LeadHeap::pop() {
  std::pop_heap(foremost_.begin(), foremost_.end(), Behind<true>{*pool_});
  LeadPtr lead = std::move(foremost_.back().lead);
  foremost_.pop_back();
  return lead;
}

void LeadHeap::clear() {
  for (std::vector<Item>* items : {&waiting_, &foremost_}) {
    if (items->capacity() > kFewLeads) *items = std::vector<Item>();
    items->clear();
  }
  next_sweep_ = kFewLeads;
}

}  // namespace jertl::engine
