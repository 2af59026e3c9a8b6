#include "engine/derive/counting.hpp"

#include "engine/derive/conclusion_batch.hpp"
#include "engine/derive/rows.hpp"
#include "engine/derive/winners.hpp"
#include "engine/eval/muting.hpp"

namespace jertl::engine {
namespace {

/// A match that goes was reported when it came, and so were its errors. In a cycle the sink looks at the match, so no
/// conclusion may wait.
template <class Find>
void report_matches(Context& context, const Stratum& stratum, Production& production, Moment moment, bool gained,
                    ConclusionSink sink, Find find) {
  const Running running(context, production.tracker.body(), moment);
  const Muting muting(context.runtime, !gained);
  const auto take = [&](const Head& head, Value value) { sink(production, head, value, gained); };
  ConclusionBatch batch(context, production, !gained, take);
  find([&] {
    batch.add_match();
    if (stratum.recursive) batch.flush();
    return true;
  });
  batch.flush();
}

void report_side(Context& context, Stratum& stratum, Moment moment, bool added, ConclusionSink sink) {
  for (Tracker* tracker : stratum.inbox.woken) {
    report_matches(context, stratum, stratum.productions[tracker->number()], moment, added, sink,
                   [&](Sink each) { tracker->count_touched(added, each); });
  }
}

/// The premise with the most facts, if it tests them.
Trigger* anchor_of(Production& production) {
  Trigger* anchor = nullptr;
  for (Trigger& trigger : production.tracker.triggers()) {
    const Relation* relation = trigger.goal->relation;
    if (trigger.nested != nullptr || relation == nullptr) continue;
    if (anchor == nullptr || relation->size() > anchor->goal->relation->size()) anchor = &trigger;
  }
  if (anchor == nullptr || !Dispatcher::has_tests(*anchor->goal)) return nullptr;
  const Relation& relation = *anchor->goal->relation;
  return relation.kind.outside == nullptr && relation.size() == relation.kind.size() ? anchor : nullptr;
}

/// Deals out the facts of one kind to the many rules that test them, where each would otherwise search it.
void report_dealt(Context& context, Stratum& stratum, const std::vector<Trigger*>& anchors, ConclusionSink sink) {
  constexpr std::size_t kMostWaiting = 1 << 20;
  Kind& kind = anchors.front()->goal->relation->kind;
  if (kind.size() == 0) return;
  Dispatcher dispatcher;
  for (Trigger* anchor : anchors) dispatcher.add(*anchor, context.pool);
  std::vector<std::vector<RowId>> hands(stratum.productions.size());
  std::size_t waiting = 0;
  const auto play = [&] {
    for (Trigger* anchor : anchors) {
      Tracker& tracker = *anchor->tracker;
      const std::vector<RowId> hand = std::exchange(hands[tracker.number()], {});
      if (hand.empty()) continue;
      report_matches(context, stratum, stratum.productions[tracker.number()], Moment::now, true, sink, [&](Sink each) {
        Plan& plan = *tracker.plan_from(*anchor);
        for (const RowId row : hand) {
          anchor->goal->current = FactRef::of(kind, row);
          Executor(context, tracker.body()).run(plan, each);
        }
      });
    }
    waiting = 0;
  };
  kind.rows.for_each(Moment::now, [&](RowId row) {
    context.budget.tick();
    dispatcher.for_each_reader(FactRef::of(kind, row), context.pool, [&](Trigger& anchor) {
      hands[anchor.tracker->number()].push_back(row);
      ++waiting;
    });
    if (waiting >= kMostWaiting) play();
    return true;
  });
  play();
}

}  // namespace

void report_touched(Context& context, Stratum& stratum, ConclusionSink sink) {
  // One rule of thousands is seldom in the cache, and its parts come sooner together than one after another.
  for (Tracker* tracker : stratum.inbox.woken) {
    for (const Head& head : stratum.productions[tracker->number()].heads) head.value->prefetch();
    tracker->prefetch();
  }
  for (Tracker* tracker : stratum.inbox.woken) {
    tracker->find_moves();
    tracker->find_all_seeds();
  }
  report_side(context, stratum, Moment::before, false, sink);
  report_side(context, stratum, Moment::now, true, sink);
}

void report_using(Context& context, Stratum& stratum, bool added, ConclusionSink sink) {
  report_side(context, stratum, Moment::now, added, sink);
}

void report_all(Context& context, Stratum& stratum, ConclusionSink sink) {
  constexpr std::size_t kManyRules = 16;
  const auto report_alone = [&](Production& production) {
    report_matches(context, stratum, production, Moment::now, true, sink,
                   [&](Sink each) { production.tracker.for_each_match(each); });
  };
  const bool has_many = stratum.productions.size() >= kManyRules && !stratum.recursive;
  std::map<std::size_t, std::vector<Trigger*>> anchors;  // by kind
  for (Production& production : stratum.productions) {
    Trigger* anchor = has_many ? anchor_of(production) : nullptr;
    anchor != nullptr ? anchors[anchor->goal->relation->kind.number].push_back(anchor) : report_alone(production);
  }
  for (const auto& [kind, readers] : anchors) {
    if (readers.size() >= kManyRules) {
      report_dealt(context, stratum, readers, sink);
    } else {
      for (const Trigger* anchor : readers) report_alone(stratum.productions[anchor->tracker->number()]);
    }
  }
}

void update_by_counting(Context& context, Stratum& stratum) {
  Relation& relation = *stratum.relations.front();
  const bool keyed = relation.maintenance == Maintenance::resolved;
  Kind& counted = keyed ? *relation.candidates : relation.kind;
  const auto count = [&](Production& production, const Head& /*head*/, Value value, bool gained) {
    const Value item = keyed ? candidate_by_rule(context.pool, relation, value, *production.rule) : value;
    if (count_support(context.memory, counted, item, gained)) ++production.tracker.body().cost.kept;
  };
  if (stratum.inbox.everything) {
    unsupport_all(context.memory, counted);
    if (keyed) unsupport_all(context.memory, relation.kind);
    report_all(context, stratum, count);
  } else {
    report_touched(context, stratum, count);
  }
  if (keyed) settle_keys(context, stratum);
}

}  // namespace jertl::engine
