#include "engine/agenda/agenda.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/eval/muting.hpp"

namespace jertl::engine {

Agenda::Agenda(const lang::Module& module, Context& context, Schema& schema, Router& router, Givens& givens,
               StepCount& steps)
    : context_(context),
      givens_(givens),
      steps_(steps),
      rules_(module, context, schema),
      history_(context, givens, rules_),
      phases_(context, schema, rules_, router),
      spent_(context, givens),
      frontier_(context, history_, spent_) {}

void Agenda::renew(ActionRule& rule) {
  if (!std::exchange(rule.renewed, true)) renewed_.push_back(&rule);
  rules_.inbox.everything = renewed_.size() == rules_.rules.size();
}

void Agenda::absorb() {
  if (rules_.rules.empty()) return;
  phases_.follow_step(!renewed_.empty());
  history_.follow_step();
  for (Tracker* tracker : rules_.inbox.woken) {
    if (Way& way = rules_.ways[tracker->number()]; !way.rule.renewed) take_in(way);
  }
  for (ActionRule* rule : renewed_) {
    history_.review(*rule);
    for (Way* way : rule->ways) {
      spent_.distrust(*way);
      if (way->sleeps) continue;
      const Running running(context_, way->body(), Moment::now);
      take_in(*way, way->tracker.whole_plan());
    }
    rule->renewed = false;
  }
  renewed_.clear();
  rules_.inbox.clear();
}

void Agenda::take_in(Way& way) {
  const bool takes_command = way.rule.firing == ActionRule::Firing::by_command;
  if (way.sleeps || (takes_command && way.body().premises.front()->relation->size() == 0)) {
    ++way.openings;
    return;
  }
  for (Trigger* trigger : way.tracker.active()) {
    if (const NestedRead* read = trigger->nested) {
      way.tracker.find_seeds(*trigger, [&](const Change& change) {
        return read->effect == NestedRead::Effect::either ||
               change.added == (read->effect == NestedRead::Effect::enables);
      });
      if (trigger->seeds.size() == 0) continue;
      ++way.openings;
    }
    const Running running(context_, way.body(), Moment::now);
    for (std::size_t seed = 0; seed < trigger->seeds.size(); ++seed) {
      way.tracker.bind_seed(*trigger, seed);
      take_in(way, way.tracker.plan_from(*trigger));
    }
    if (trigger->nested != nullptr) continue;
    if (takes_command && trigger->goal == way.body().premises.front()) note_due(way, *trigger);
    spent_.follow(way, *trigger);
    way.rule.written.by ? ranking_of(way.rule).add(way, *trigger) : frontier_.add(way, *trigger);
  }
}

void Agenda::take_in(Way& way, const std::shared_ptr<Plan>& plan) {
  way.rule.written.by ? ranking_of(way.rule).add(way, *plan) : frontier_.add(way, plan);
}

void Agenda::note_due(Way& way, Trigger& command) {
  for (const Change& change : command.pending) {
    if (!change.added) continue;
    command.goal->current = change.fact;
    Executor(context_, way.body()).run(*way.tracker.plan_from(command), [&] {
      history_.note_due(way);
      return true;
    });
  }
  command.goal->current.kind = nullptr;
}

Ranking& Agenda::ranking_of(ActionRule& rule) {
  ranked_.insert(rule.order);
  return rankings_.try_emplace(rule.order, context_, history_, spent_, rule).first->second;
}

bool Agenda::may_fire(const Lead& match) {
  if (!match.stands()) return false;
  Way& way = *match.way;
  const Running running(context_, way.body(), Moment::before);
  match.restore();
  if (!history_.allows(way)) return false;
  if (way.body().nested_reads.empty()) return true;
  const Muting muting(context_.runtime, true);
  return Executor(context_, way.body()).has_match(way.plan_for_match(context_)) &&
         (match.rank.is_none() || way.rank(context_) == match.rank);
}

Ranking* Agenda::best_ranking() {
  Ranking* best = nullptr;
  for (auto order = ranked_.begin(); order != ranked_.end();) {
    Ranking& ranking = rankings_.at(*order);
    const Lead* offer = nullptr;
    while ((offer = ranking.best()) != nullptr && !may_fire(*offer)) ranking.take_best();
    if (offer != nullptr && (best == nullptr || goes_ahead(context_.pool, *offer, *best->best()))) best = &ranking;
    order = offer == nullptr ? ranked_.erase(order) : std::next(order);
  }
  return best;
}

LeadPtr Agenda::choose() {
  Ranking* ranking = best_ranking();
  while (const Lead* best = frontier_.best()) {
    if (ranking != nullptr && goes_ahead(context_.pool, *ranking->best(), *best)) break;
    if (LeadPtr match = frontier_.take_best(); may_fire(*match)) return match;
  }
  return ranking != nullptr ? ranking->take_best() : nullptr;
}

const Lead* Agenda::fire() {
  LeadPtr chosen = choose();
  if (!chosen) return nullptr;
  const Lead& match = *(last_[firings_++ % kRemembered] = std::move(chosen));
  if (!steps_.take()) throw endless();
  context_.budget.tick();
  Way& way = *match.way;
  const Running running(context_, way.body(), Moment::before);
  match.restore();
  ++way.body().cost.kept;
  history_.note_firing(way);
  way.actions.carry_out(givens_, made_);
  return &match;
}

bool Agenda::turn_to_next_command() {
  if (running_) {
    givens_.take_back(*running_->relation, running_->arguments, Value::none());
    running_.reset();
    return true;
  }
  waiting_.insert(waiting_.begin(), made_.begin(), made_.end());
  made_.clear();
  if (waiting_.empty()) return false;
  running_ = waiting_.front();
  waiting_.pop_front();
  givens_.give(*running_->relation, {.value = running_->arguments});
  return true;
}

void Agenda::clear() {
  for (ActionRule* rule : renewed_) rule->renewed = false;
  renewed_.clear();
  rules_.inbox.clear();
  history_.abandon();
  frontier_.clear();
  spent_.restart();
  rankings_.clear();
  ranked_.clear();
  waiting_.clear();
  made_.clear();
  running_.reset();
  std::fill_n(last_.begin(), std::min(std::exchange(firings_, 0), kRemembered), nullptr);
}

RunFault Agenda::endless() const {
  constexpr std::size_t kShown = 4;
  std::vector<const lang::Rule*> looping;
  std::vector<std::string> hints;
  for (std::size_t number = firings_ - std::min(firings_, kRemembered); number < firings_; ++number) {
    const Lead& match = *last_[number % kRemembered];
    looping.push_back(&match.way->rule.written);
    if (number + kShown < firings_) continue;
    std::string& hint = hints.emplace_back(fmt::format("firing {}: `{}`", number + 1, looping.back()->name));
    for (const auto& [kind, row] : match.premises) {
      hint +=
          (&kind == &match.premises.front().kind ? " for " : ", ") + FactRef::of(*kind, row).describe(context_.pool);
    }
  }
  hints.emplace_back("a rule that changes a value which it reads fires again; `once` after its name stops that");
  return steps_.fault(std::move(looping), std::move(hints));
}

}  // namespace jertl::engine
