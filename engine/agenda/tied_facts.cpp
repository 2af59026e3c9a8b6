#include "engine/agenda/tied_facts.hpp"

#include <algorithm>

namespace jertl::engine {
namespace {

using store::HashIndex;

/// The rule's first bindings, as far as the lead will know them once it has its next fact.
std::span<const Slot> known_bindings(const Lead& lead) {
  std::vector<Slot> known;
  for (const Step& step : std::span(*lead.plan).first(lead.step + 1)) {
    const auto add_binds = [&](const auto& node) {
      if constexpr (requires { node.goal; }) add_slots(known, node.goal->binds);
    };
    std::visit(add_binds, step.node);
  }
  const std::vector<Slot>& all = lead.way->rule.bindings;
  return {all.begin(), std::ranges::find_if(all, [&](Slot slot) { return !has_slot(known, slot); })};
}

}  // namespace

bool TiedFacts::begin_at(const Lead& lead, std::size_t many) {
  const FactStep& step = lead.next_step();
  const FactTable& rows = step.goal->relation->kind.rows;
  const HashIndex& chains = step.index->chains;
  HashIndex::Entry entry = lead.cursor;
  for (std::size_t count = 1; count < many; ++count) {
    entry = chains.next(entry);
    if (entry == HashIndex::kEnd || rows[chains.row(entry)].recency != rows[chains.row(lead.cursor)].recency)
      return false;
  }
  return any_among(known_bindings(lead), step.goal->binds);
}

TiedFacts::TiedFacts(Context& context, History& history, const Lead& lead)
    : pool_(context.pool),
      kind_(lead.next_step().goal->relation->kind),
      known_(static_cast<std::uint32_t>(known_bindings(lead).size())),
      rest_(lead.cursor),
      dead_ends_(context, history, *lead.way, lead.next_step()) {
  FactStep& step = lead.next_step();
  std::ranges::copy_if(std::span(lead.way->rule.bindings).first(known_), std::back_inserter(slots_),
                       [&](Slot slot) { return has_slot(step.goal->binds, slot); });
  const HashIndex& chains = step.index->chains;
  const auto is_tied = [&](HashIndex::Entry entry) {
    return entry != HashIndex::kEnd &&
           kind_.rows[chains.row(entry)].recency == kind_.rows[chains.row(lead.cursor)].recency;
  };
  while (is_tied(chains.previous(rest_))) rest_ = chains.previous(rest_);
  Executor executor(context, lead.way->body());
  for (; is_tied(rest_); rest_ = chains.next(rest_)) add(executor, step, lead.way->body(), chains.row(rest_));
  step.goal->current.kind = nullptr;
  std::ranges::stable_sort(facts_, [this](Fact one, Fact other) { return is_less(one, other); });
}

bool TiedFacts::is_less(Fact one, Fact other) const {
  return std::ranges::lexicographical_compare(values_of(one), values_of(other), [this](Value left, Value right) {
    return left != right && pool_.compare(left, right) < 0;
  });
}

// A fact that matches in several ways stands by the least of them.
void TiedFacts::add(Executor& executor, FactStep& step, const Body& body, RowId row) {
  std::optional<Fact> least;
  executor.try_fact(step, FactRef::of(kind_, row), {}, [&] {
    const Fact match{row, values_.size()};
    for (const Slot slot : slots_) values_.push_back(body.frame[lang::index_of(slot)]);
    if (!least || is_less(match, *least)) least = match;
    return true;
  });
  if (least) facts_.push_back(*least);
}

std::uint32_t TiedFacts::first() {
  dead_ends_.review();
  std::uint32_t at = dead_ends_.skip(0);
  while (at < facts_.size() && dead_ends_.check(at, facts_[at].row, at + 1)) at = dead_ends_.skip(at);
  return at;
}

std::optional<RowId> TiedFacts::settle(Lead& lead) const {
  while (lead.cursor < facts_.size() && !kind_.rows[facts_[lead.cursor].row].is(Moment::now)) ++lead.cursor;
  if (lead.cursor == facts_.size()) return std::nullopt;
  lead.known = known_;
  for (auto value = values_of(facts_[lead.cursor]).begin(); const Slot slot : slots_)
    lead.frame[lang::index_of(slot)] = *value++;
  return facts_[lead.cursor].row;
}

}  // namespace jertl::engine
