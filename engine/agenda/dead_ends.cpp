#include "engine/agenda/dead_ends.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "engine/join/plan/filters.hpp"

namespace jertl::engine {

DeadEnds::DeadEnds(Context& context, History& history, Way& way, const FactStep& step)
    : context_(context), history_(history), way_(way), goal_(*step.goal) {
  Body& body = way.body();
  std::vector<Goal*> goals{&goal_};
  std::ranges::copy(filters_within(body.scope, goal_.binds), std::back_inserter(goals));
  own_conditions_ = make_plan(context, body, goals, {.pinned = {&goal_}});
  const auto is_matched = [this](const Goal* premise) { return premise == &goal_ || premise->current.kind != nullptr; };
  completes_occasion_ = way.rule.firing == ActionRule::Firing::once && body.places.empty() &&
                        std::ranges::all_of(body.premises, is_matched);
}

void DeadEnds::review() {
  goal_.current.kind = nullptr;
  const Value other_facts = completes_occasion_ ? history_.facts_of(way_) : Value::none();
  const std::size_t openings = way_.openings + (completes_occasion_ ? history_.occasions_ended() : 0);
  if ((other_facts != other_facts_ || openings != openings_) && !next_.empty()) next_ = decltype(next_)();
  other_facts_ = other_facts;
  openings_ = openings;
}

DeadEnds::Entry DeadEnds::skip(Entry entry) {
  Entry last = entry;
  for (auto found = next_.find(last); found != next_.end(); found = next_.find(last)) last = found->second;
  while (entry != last) entry = std::exchange(next_[entry], last);
  return last;
}

bool DeadEnds::check(Entry entry, RowId row, Entry next) {
  Kind& kind = goal_.relation->kind;
  bool is_dead = !kind.rows[row].is(Moment::now);
  if (!is_dead) {
    Body& body = way_.body();
    const std::vector<Value> frame = body.frame;
    const Muting muting(context_.runtime, true);
    const std::size_t errors = context_.runtime.tolerated();
    goal_.current = FactRef::of(kind, row);
    is_dead = (completes_occasion_ && !history_.allows(way_)) ||
              (!Executor(context_, body).has_match(own_conditions_) && context_.runtime.tolerated() == errors);
    goal_.current.kind = nullptr;
    std::ranges::copy(frame, body.frame.begin());
  }
  if (is_dead) next_[entry] = next;
  return is_dead;
}

}  // namespace jertl::engine
