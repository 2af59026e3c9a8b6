// Keeps the records of what has fired true while their facts change and go. Those of `once` are in occasions.cpp.
#include <algorithm>
#include <tuple>

#include "engine/agenda/history.hpp"
#include "engine/eval/muting.hpp"
#include "engine/memory/headroom.hpp"

namespace jertl::engine {

void History::follow_step() {
  if (fired_.kind.size() + due_.kind.size() > 0) {
    for (Tracker* tracker : rules_.inbox.woken) {
      Way& way = rules_.ways[tracker->number()];
      if (way.rule.firing != ActionRule::Firing::once && !way.rule.renewed) doubt_touched(way);
    }
  }
  if (!doubts_.empty()) settle_doubts();
  if (last_firing_.rule != nullptr) settle_last_firing();
  if (once_.kind.size() + aliases_.size() > 0 || last_occasion_) follow_occasions();
}

void History::doubt_touched(Way& way) {
  Table& table = table_of(way.rule);
  if (table.kind.size() == 0) return;
  for (Trigger* trigger : way.tracker.active()) {
    if (trigger->nested != nullptr) {
      doubt_blocked(way, *trigger);
      continue;
    }
    for (const Change& change : trigger->pending) {
      if (change.added) continue;
      const Value identity = store::index_key(pool_, change.fact.identity());
      for (const RowId row : rows_at(table, table.by_rule_and_fact, {way.rule.id, identity})) {
        doubts_.push_back({&way.rule, unpack(table, row), row});
      }
    }
  }
}

void History::doubt_blocked(Way& way, Trigger& trigger) {
  const NestedRead& read = *trigger.nested;
  way.tracker.find_seeds(trigger, [&](const Change& change) {
    return read.effect == NestedRead::Effect::either || change.added == (read.effect == NestedRead::Effect::blocks);
  });
  if (trigger.seeds.size() == 0) return;
  Table& table = table_of(way.rule);
  const auto doubt = [&](RowId row) { doubts_.push_back({&way.rule, unpack(table, row), row}); };
  if (read.shared.empty() && read.hints.empty() && !trigger.is_narrowed) {
    std::ranges::for_each(rows_at(table, table.by_rule, {way.rule.id}), doubt);
    return;
  }
  const Running running(context_, way.body(), Moment::before);
  const Muting muting(context_.runtime, true);
  Plan& plan = *way.tracker.plan_from(trigger);
  for (std::size_t seed = 0; seed < trigger.seeds.size(); ++seed) {
    way.tracker.bind_seed(trigger, seed);
    Executor(context_, way.body()).run(plan, [&] {
      if (const RowId row = table.kind.rows.find(pack(record_of(way))); row != kNoRow) doubt(row);
      return true;
    });
  }
}

bool History::follow_facts(Facts& facts) const {
  return std::ranges::none_of(
      facts, [this](auto& fact) { return (fact.second = givens_.fate(*fact.first, fact.second)).is_none(); });
}

bool History::follow_facts(Record& record) {
  const auto identities = pool_.elements(record.identities);
  followed_.clear();
  for (const Value kind : pool_.elements(record.kinds))
    followed_.emplace_back(&kind_named(kind), identities[followed_.size()]);
  if (!follow_facts(followed_)) return false;
  more_words_.clear();
  for (const auto& [kind, identity] : followed_) more_words_.push_back(identity);
  const Headroom headroom(pool_);
  if (!std::ranges::equal(more_words_, identities)) record.identities = pool_.array(more_words_);
  return true;
}

void History::settle_last_firing() {
  ActionRule& rule = *std::exchange(last_firing_.rule, nullptr);
  if (!follow_facts(last_firing_.facts)) return;
  std::optional<Record> record;
  for_each_match(rule, last_firing_.facts, [&](Way& way) {
    list_details(way, false, words_);
    if (words_ == last_firing_.details) record = record_of(way);
    return !record;
  });
  if (record) insert(fired_, *record);
}

void History::for_each_match(ActionRule& rule, const Facts& facts, store::FunctionRef<bool(Way&)> visit) {
  const Muting muting(context_.runtime, true);
  for (Way* way : rule.ways) {
    Body& body = way->body();
    const Running running(context_, body, Moment::now);
    bool fits = body.premises.size() == facts.size();
    for (std::size_t at = 0; fits && at < facts.size(); ++at) {
      Kind& kind = *facts[at].first;
      Goal& premise = *body.premises[at];
      const RowId row = kind.rows.find(facts[at].second);
      premise.current = FactRef::of(kind, row);
      fits = premise.relation != nullptr ? &premise.relation->kind == &kind : kind.rows[row].is_given();
    }
    if (fits && !Executor(context_, body).run(way->plan_for_facts(context_), [&] { return visit(*way); })) return;
  }
}

// Records of the same facts share one search. All go before any comes back, since two facts may have swapped places.
void History::settle_doubts() {
  std::erase_if(doubts_, [](const Doubt& doubt) { return doubt.record.rule != doubt.rule->id; });
  const auto facts_of = [](const Doubt& doubt) {
    return std::tuple(doubt.rule->order, doubt.record.kinds.word(), doubt.record.identities.word());
  };
  std::ranges::sort(doubts_, {}, facts_of);
  std::vector<Doubt> moved;
  store::TupleSet holding;
  for (auto first = doubts_.begin(), last = first; first != doubts_.end(); first = last) {
    last = std::find_if(first, doubts_.end(), [&](const Doubt& other) { return facts_of(other) != facts_of(*first); });
    ActionRule& rule = *first->rule;
    Record now = first->record;
    const bool alone = last - first == 1;
    bool holds = false;
    if (!alone) holding.clear();
    if (follow_facts(now)) {
      for_each_match(rule, followed_, [&](Way& way) {
        const Value details = details_of(way, rule.firing == ActionRule::Firing::by_command);
        if (!alone) holding.insert({&details, 1});
        holds = alone && details == now.details;
        return !holds;
      });
    }
    for (const Doubt& doubt : std::span(first, last)) {
      now.details = doubt.record.details;
      if (!alone) holds = holding.find({&now.details, 1}) != store::TupleSet::kAbsent;
      const bool stays = holds && now == doubt.record;
      if (!stays) erase(table_of(rule), doubt.row);
      if (!stays && holds) moved.push_back({&rule, now, kNoRow});
    }
  }
  doubts_.clear();
  for (const Doubt& doubt : moved) insert(table_of(*doubt.rule), doubt.record);
}

// A rule may have gained or lost its `once`, and then its records change their form.
void History::review(ActionRule& rule) {
  Table& own = table_of(rule);
  std::vector<Record> kept;
  for (Table* table : {&fired_, &once_}) {
    for (const RowId row : rows_at(*table, table->by_rule, {rule.id})) {
      context_.budget.tick();
      Record record = unpack(*table, row);
      if (record.rule != rule.id || (table == &once_ && &own == &once_)) continue;
      erase(*table, row);
      const bool has_alias = std::ranges::count(pool_.elements(record.kinds), name_of(aliases_)) > 0;
      if (&own == &due_ || has_alias || !follow_facts(record)) continue;
      for_each_match(rule, followed_, [&](Way& way) {
        if (table == &once_ || details_of(way, false) == record.details) kept.push_back(record_of(way));
        return true;
      });
    }
  }
  for (const Record& record : kept) insert(own, record);
}

}  // namespace jertl::engine
