#include "engine/agenda/phases.hpp"

#include <algorithm>

namespace jertl::engine {
namespace {

/// A queue of ranked facts has to see every change, and so has a goal that reads every kind.
bool may_sleep(Way& way) {
  const auto reads_one_kind = [](const Goal* goal) { return goal->relation != nullptr; };
  return !way.gates.empty() && !way.rule.written.by && std::ranges::all_of(way.body().fact_goals, reads_one_kind);
}

}  // namespace

// Of a way's gates, that on the kind which most rules wait for is likeliest to tell the phase.
Phases::Phases(Context& context, Schema& schema, ActionRules& rules, Router& always)
    : context_(context), schema_(schema), to_all_(context.pool) {
  std::unordered_map<const Relation*, std::size_t> waiting;
  for (const Way& way : rules.ways) {
    for (const Gate& gate : way.gates) ++waiting[gate.goal->relation];
  }
  for (Way& way : rules.ways) {
    if (!may_sleep(way)) {
      for (Trigger& trigger : way.tracker.triggers()) always.add(trigger);
      continue;
    }
    Gate& gate = *std::ranges::max_element(way.gates, {}, [&](const Gate& one) { return waiting[one.goal->relation]; });
    const auto waits_for_it = [&](const Goal& goal) {
      return goal.fallible || any_among(goal.needs, gate.goal->binds);
    };
    gate.goal->is_foregone = std::ranges::none_of(way.body().scope, waits_for_it);
    Phase& phase = phase_of(gate);
    phase.ways.push_back(&way);
    way.sleeps = true;
    for (Trigger& trigger : way.tracker.triggers()) {
      phase.router.add(trigger);
      to_all_.add(trigger);
    }
  }
}

Phases::Phase& Phases::phase_of(Gate& gate) {
  auto family = std::ranges::find_if(families_, [&](const Family& known) {
    return known.sample->goal->relation == gate.goal->relation && known.sample->paths == gate.paths;
  });
  Family& found = family != families_.end() ? *family : families_.emplace_back(Family{&gate});
  const auto [number, is_new] = found.constants.insert(gate.constants);
  if (is_new) found.phases.push_back(&phases_.emplace_back(Phase{&gate, Router(context_.pool)}));
  return *found.phases[number];
}

void Phases::look_at(Phase& phase, bool was_awake) {
  const bool is_awake = phase.gate->is_open(context_.pool, Moment::now);
  if ((is_awake || was_awake) && !std::exchange(phase.listens, true)) listening_.push_back(&phase);
  if (std::exchange(phase.is_awake, is_awake) == is_awake) return;
  for (Way* way : phase.ways) {
    way->sleeps = !is_awake;
    ++way->openings;
  }
}

void Phases::look_at_changes(Family& family) {
  const FactTable& rows = family.sample->goal->relation->kind.rows;
  for (std::size_t at = 0; at < rows.step_rows().size(); ++at) {
    const Row row = rows[rows.step_rows()[at]];
    found_.clear();
    for (const Path& path : family.sample->paths)
      found_.push_back(store::value_at(context_.pool, path, row.value, row.key));
    const std::uint32_t number = family.constants.find(found_);
    if (number == store::TupleSet::kAbsent) continue;
    if (Phase& phase = *family.phases[number]; phase.is_awake != row.is(Moment::now)) look_at(phase, false);
  }
}

void Phases::send_changes(Router& router) {
  for (Kind* kind : context_.memory.changed_in_step()) {
    const Relation& relation = schema_.relation(*kind);
    if (kind == &relation.kind || !relation.kind.in_step) router.send_changes(relation);
  }
}

void Phases::follow_step(bool anew) {
  constexpr std::size_t kFewPhases = 16;
  if (phases_.empty()) return;
  if (std::exchange(era_, context_.memory.era()) != context_.memory.era() || anew) {
    for (Phase& phase : phases_) look_at(phase, phase.gate->is_open(context_.pool, Moment::before));
  } else {
    for (Family& family : families_) look_at_changes(family);
  }
  if (listening_.size() > kFewPhases) {
    send_changes(to_all_);
  } else {
    for (Phase* phase : listening_) send_changes(phase->router);
  }
  std::erase_if(listening_, [](Phase* phase) { return !(phase->listens = phase->is_awake); });
}

}  // namespace jertl::engine
