#include "engine/join/plan/executor.hpp"

#include <algorithm>

#include "engine/join/plan/cross_product.hpp"
#include "engine/memory/outside.hpp"

namespace jertl::engine {

bool Executor::run(std::span<Step> steps, Sink sink) {
  if (steps.empty()) return sink();
  return std::visit([&](auto& step) { return run_step(step, steps.subspan(1), sink); }, steps.front().node);
}

bool Executor::search(const Program& pattern, Value subject, std::span<Step> rest, Sink sink) {
  for (Search search(pattern, subject, frame_); search.next();) {
    if (!run(rest, sink)) return false;
  }
  return true;
}

// Facts

bool Executor::run_step(FactStep& step, std::span<Step> rest, Sink sink) {
  Goal& goal = *step.goal;
  if (step.pinned) return try_fact(step, goal.current, rest, sink);
  const bool finished = goal.relation == nullptr ? search_any_kind(step, rest, sink)
                                                 : search_rows(step, goal.relation->kind, rest, sink) &&
                                                       (!step.tuples || search_tuples(step, rest, sink));
  goal.current.kind = nullptr;
  return finished;
}

bool Executor::try_fact(FactStep& step, const FactRef& fact, std::span<Step> rest, Sink sink) {
  context_.budget.tick();
  ++body_.cost.tried;
  step.goal->current = fact;
  return (step.key && !has_key(step, fact.second)) || search(*step.pattern, fact.first, rest, sink);
}

bool Executor::has_key(const FactStep& step, Value key) const {
  if (key.is_none()) return false;
  return (step.bound_key && at(*step.bound_key) == key) || Search(*step.key, key, frame_).next();
}

template <class Visit>
bool Executor::search_candidates(FactStep& step, Visit visit_row) {
  FactTable& rows = step.goal->relation->kind.rows;
  const auto mask = static_cast<std::uint8_t>(context_.moment);
  Keys room;
  const bool has_keys = !step.keys.empty() && find_keys(step, room);
  const auto keys = std::span(room).first(step.keys.size());
  const auto plain = [&](auto visit) {
    return has_keys ? rows.for_each_at(*step.index, keys, mask, visit) : rows.for_each(mask, visit);
  };
  const auto count = [&](std::size_t most) {
    return has_keys && (step.keys_join || step.index->built) ? rows.count_at(*step.index, keys, most) : rows.size();
  };
  std::size_t tried = 0;
  const auto visit = [&](RowId row) {
    ++tried;
    return visit_row(row);
  };
  const bool looks_up = step.lookup && step.lookup->pays(count);
  const bool finished = looks_up ? step.lookup->for_each(frame_, context_.moment, visit, plain) : plain(visit);
  if (step.is_repeated && !step.keys_join && !step.relies_on_lookup()) {
    step.goal->scanned += tried;
    warn_of_cross_product(context_, body_, *step.goal);
  }
  return finished;
}

bool Executor::for_each_candidate(FactStep& step, store::FunctionRef<bool(RowId)> visit) {
  return search_candidates(step, visit);
}

bool Executor::search_rows(FactStep& step, Kind& kind, std::span<Step> rest, Sink sink) {
  if (kind.outside != nullptr) step.by_key ? kind.outside->fetch((*step.by_key)(frame_)) : kind.outside->fetch_all();
  if (kind.rows.size() == 0 && kind.rows.step_rows().empty()) return true;
  const auto try_row = [&](RowId row) { return try_fact(step, FactRef::of(kind, row), rest, sink); };
  const Operand* identity = step.identity();
  if (identity == nullptr) return search_candidates(step, try_row);
  const RowId row = kind.rows.find((*identity)(frame_), context_.moment);
  return row == kNoRow || try_row(row);
}

bool Executor::search_any_kind(FactStep& step, std::span<Step> rest, Sink sink) {
  if (!step.by_key) return true;
  const Value key = (*step.by_key)(frame_);
  for (std::size_t number = 0; number < context_.memory.kinds().size(); ++number) {
    Kind& kind = context_.memory.kinds()[number];
    if (kind.shown.empty() || !(kind.rows.keyed() || kind.rekeyed)) continue;
    const RowId row = kind.rows.find(key, context_.moment);
    if (row == kNoRow || !kind.rows[row].is_given(context_.moment)) continue;
    if (!try_fact(step, FactRef::of(kind, row), rest, sink)) return false;
  }
  return true;
}

bool Executor::search_tuples(FactStep& step, std::span<Step> rest, Sink sink) {
  Kind& kind = *step.goal->relation->tuples;
  store::TupleTable& table = kind.tuples->table;
  if (table.size(context_.moment) == 0) return true;
  store::ValueTuple wanted;
  const std::optional<store::Columns> known = step.tuples->find_wanted(*kind.tuples, frame_, wanted.data());
  return !known || table.for_each(*known, wanted.data(), context_.moment, [&](const Value* tuple) {
    if (!step.tuples->is_flat) return try_fact(step, FactRef::of_tuple(kind, tuple), rest, sink);
    context_.budget.tick();
    ++body_.cost.tried;
    step.goal->current = {.kind = &kind, .tuple = tuple};
    return !step.tuples->bind(tuple, frame_) || run(rest, sink);
  });
}

// All other steps

bool Executor::run_step(MatchStep& step, std::span<Step> rest, Sink sink) {
  return search(step.pattern, at(step.goal->target), rest, sink);
}

bool Executor::run_step(ChoiceStep& step, std::span<Step> rest, Sink sink) {
  return std::ranges::all_of(step.branches, [&](Plan& branch) {
    context_.budget.tick();
    for (const Slot slot : step.places) at(slot) = Value::null();
    return run(branch, [&] { return run(rest, sink); });
  });
}

bool Executor::run_step(ExistenceStep& step, std::span<Step> rest, Sink sink) {
  if (step.binds.empty()) return has_match(step.inner) != (step.goal->form == Goal::Form::exists) || run(rest, sink);
  store::TupleSet seen;
  std::vector<Value> tuple(step.binds.size());
  return run(step.inner, [&] {
    std::ranges::transform(step.binds, tuple.begin(), [this](Slot slot) { return at(slot); });
    return !seen.insert(tuple).second || run(rest, sink);
  });
}

bool Executor::passes(TestStep& step) {
  const Value outcome = evaluate(step.test, *step.goal);
  if (!outcome.is_none()) return outcome == Value::boolean(true) || context_.pool.truthy(outcome);
  if (!step.early) context_.runtime.tolerate();
  return step.early;
}

bool Executor::passes(AssignStep& step) {
  const Value value = evaluate(step.value, *step.goal);
  if (value.is_none()) {
    context_.runtime.tolerate();
    return false;
  }
  if (step.compares) return at(step.goal->target) == value;
  at(step.goal->target) = value;
  return true;
}

bool Executor::passes(HintStep& step) {
  const FactRef& fact = step.hint->premise->current;
  std::vector<Value> found;
  store::values_at(context_.pool, step.hint->path, fact.value(), fact.key(), found);
  return std::ranges::any_of(found, [&](Value value) { return context_.pool.equal(value, at(step.hint->holder)); });
}

bool Executor::passes(DistinctStep& step) {
  constexpr std::size_t kTrial = 1 << 14;
  constexpr std::size_t kMostRemembered = 1 << 22;
  constexpr std::size_t kMostSlots = 8;
  if (step.pass != context_.pass || step.seen.size() >= kMostRemembered) {
    step.seen.clear();
    step.pass = context_.pass;
    step.repeats = 0;
    step.worthwhile = step.slots.size() <= kMostSlots;
  }
  if (!step.worthwhile) return true;
  std::array<Value, kMostSlots> tuple;
  std::ranges::transform(step.slots, tuple.begin(), [this](Slot slot) { return at(slot); });
  if (!step.seen.insert(std::span(tuple).first(step.slots.size())).second) {
    ++step.repeats;
    return false;
  }
  step.worthwhile = step.seen.size() < kTrial || step.repeats * 32 >= step.seen.size();
  return true;
}

}  // namespace jertl::engine
