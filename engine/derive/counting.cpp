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
  for (Production& production : stratum.productions) {
    report_matches(context, stratum, production, Moment::now, true, sink,
                   [&](Sink each) { production.tracker.for_each_match(each); });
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
