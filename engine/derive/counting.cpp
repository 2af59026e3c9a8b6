#include "engine/derive/counting.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <numeric>

#include "engine/derive/conclusion_batch.hpp"
#include "engine/derive/rows.hpp"
#include "engine/derive/winners.hpp"
#include "engine/eval/muting.hpp"
#include "engine/join/batch/pipeline.hpp"

namespace jertl::engine {
namespace {

/// A match that goes was reported when it came, and so were its errors. In a cycle the sink looks at the match, so no
/// conclusion may wait. `find` may give each match to either of its two sinks.
template <class Find>
void report_matches(Context& context, const Stratum& stratum, Production& production, Moment moment, bool gained,
                    ConclusionSink sink, Find find) {
  const Running running(context, production.tracker.body(), moment);
  const Muting muting(context.runtime, !gained);
  const auto take = [&](const Head& head, Value value) { sink(production, head, value, gained); };
  ConclusionBatch batch(context, production, !gained, take);
  const auto each_frame = [&](Frame frame) {
    batch.add_match(frame);
    if (stratum.recursive) batch.flush();
    return true;
  };
  find([&] { return each_frame(production.tracker.body().frame.data()); }, each_frame);
  batch.flush();
}

void report_side(Context& context, Stratum& stratum, Moment moment, bool added, ConclusionSink sink) {
  for (Tracker* tracker : stratum.inbox.woken) {
    report_matches(context, stratum, stratum.productions[tracker->number()], moment, added, sink,
                   [&](Sink each, FrameSink) { tracker->count_touched(added, each); });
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
class Dealer {
 public:
  Dealer(Context& context, Stratum& stratum, const std::vector<Trigger*>& anchors, ConclusionSink sink)
      : context_(context),
        stratum_(stratum),
        anchors_(anchors),
        sink_(sink),
        kind_(anchors.front()->goal->relation->kind) {}

  void run() {
    constexpr std::size_t kMostWaiting = 1 << 20;
    if (kind_.size() == 0) return;
    Dispatcher dispatcher;
    for (Trigger* anchor : anchors_) {
      dispatcher.add(*anchor, context_.pool);
      numbers_.emplace(anchor, numbers_.size());
    }
    kind_.rows.for_each(Moment::now, [&](RowId row) {
      context_.budget.tick();
      dispatcher.for_each_reader(FactRef::of(kind_, row), context_.pool, [&](Trigger& anchor) {
        dealt_.push_back({numbers_.find(&anchor)->second, row});
      });
      if (dealt_.size() >= kMostWaiting) play();
      return true;
    });
    play();
  }

 private:
  struct Card {
    std::uint32_t anchor;
    RowId row;
  };

  /// Each rule takes all its facts at once, since thousands of rules do not fit the cache.
  void play() {
    std::vector<std::size_t> ends(anchors_.size());
    for (const Card card : dealt_) ++ends[card.anchor];
    std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), std::size_t{0});
    store::BigVector<RowId> rows(dealt_.size());
    for (const Card card : dealt_) rows[ends[card.anchor]++] = card.row;
    dealt_.clear();
    for (std::size_t at = 0, start = 0; at < anchors_.size(); start = ends[at++]) {
      if (start != ends[at]) play_hand(*anchors_[at], std::span(rows).subspan(start, ends[at] - start));
    }
  }

  void play_hand(Trigger& anchor, std::span<const RowId> hand) {
    Tracker& tracker = *anchor.tracker;
    Production& production = stratum_.productions[tracker.number()];
    report_matches(context_, stratum_, production, Moment::now, true, sink_, [&](Sink each, FrameSink) {
      constexpr std::size_t kFetched = 32;
      Plan& plan = *tracker.plan_from(anchor);
      for (std::size_t at = 0; at < hand.size(); ++at) {
        if (at % kFetched == 0) kind_.rows.prefetch_values(hand.subspan(at, std::min(kFetched, hand.size() - at)));
        anchor.goal->current = FactRef::of(kind_, hand[at]);
        Executor(context_, tracker.body()).run(plan, each);
      }
    });
  }

  Context& context_;
  Stratum& stratum_;
  const std::vector<Trigger*>& anchors_;
  ConclusionSink sink_;
  Kind& kind_;
  boost::unordered_flat_map<const Trigger*, std::uint32_t> numbers_;
  store::BigVector<Card> dealt_;
};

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
    Tracker& tracker = production.tracker;
    report_matches(context, stratum, production, Moment::now, true, sink, [&](Sink each, FrameSink each_frame) {
      stratum.recursive ? tracker.for_each_match(each)
                        : run_in_batches(context, tracker.body(), *tracker.whole_plan(), each_frame);
    });
  };
  const bool has_many = stratum.productions.size() >= kManyRules && !stratum.recursive;
  std::map<std::size_t, std::vector<Trigger*>> anchors;  // by kind
  for (Production& production : stratum.productions) {
    Trigger* anchor = has_many ? anchor_of(production) : nullptr;
    anchor != nullptr ? anchors[anchor->goal->relation->kind.number].push_back(anchor) : report_alone(production);
  }
  for (const auto& [kind, readers] : anchors) {
    if (readers.size() >= kManyRules) {
      Dealer(context, stratum, readers, sink).run();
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
