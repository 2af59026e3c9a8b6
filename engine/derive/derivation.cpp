#include "engine/derive/derivation.hpp"

#include <algorithm>

#include "engine/derive/bulk/bulk_derivation.hpp"
#include "engine/derive/counting.hpp"
#include "engine/derive/kept_recursion.hpp"
#include "engine/derive/recursion.hpp"
#include "engine/derive/strata.hpp"

namespace jertl::engine {
namespace {

bool only_filters(Stratum& stratum) {
  return std::ranges::all_of(stratum.productions, [](Production& production) {
    const std::vector<Goal*>& goals = production.tracker.body().fact_goals;
    return !production.recursive && goals.size() == 1 && Dispatcher::has_tests(*goals.front());
  });
}

}  // namespace

Derivation::Derivation(const lang::Module& module, Context& context, Schema& schema, Router& router, StepCount& steps,
                       unsigned threads)
    : context_(context), schema_(schema), router_(router), steps_(steps), threads_(threads) {
  build_strata(module, context, schema, router, strata_);
  for (std::size_t number = 0; number < strata_.size(); ++number) {
    Stratum& stratum = strata_[number];
    stratum.number = number;
    stratum.inbox.on_wake = [this, &stratum] { schedule(stratum); };
    for (const Relation* relation : stratum.relations) links_of(relation->kind).owner = &stratum;
    for (const Relation* input : stratum.inputs) links_of(input->kind).readers.push_back(&stratum);
  }
}

Derivation::Links& Derivation::links_of(const Kind& kind) {
  if (links_.size() <= kind.number) links_.resize(kind.number + 1);
  return links_[kind.number];
}

void Derivation::schedule(Stratum& stratum) {
  if (!std::exchange(stratum.scheduled, true)) scheduled_.push(stratum.number);
}

void Derivation::redo(Stratum& stratum) {
  stratum.inbox.clear();
  stratum.inbox.everything = true;
  schedule(stratum);
}

void Derivation::run() {
  Memory& memory = context_.memory;
  ++memory.clock;
  for (std::size_t at = 0, given = memory.changed_in_step().size(); at < given; ++at) {
    Kind& kind = *memory.changed_in_step()[at];
    router_.send_changes_of_giving(kind);
    if (Stratum* owner = links_of(kind).owner) {
      is_flood(kind.rows.step_rows().size(), owner->size()) ? redo(*owner) : schedule(*owner);
    } else if (!kind.tuples) {
      announce(schema_.relation(kind));
    }
  }
  while (!scheduled_.empty()) {
    Stratum& stratum = strata_[scheduled_.top()];
    context_.fresh_start = stratum.inbox.everything;
    update(stratum);
    context_.fresh_start = false;
    stratum.inbox.clear();
    stratum.scheduled = false;
    scheduled_.pop();
    for (const Relation* relation : stratum.relations) announce(*relation);
  }
}

// Following a change costs a few times as much as meeting the fact in a fresh start.
bool Derivation::is_flood(std::size_t changes, std::size_t facts) const {
  return changes > context_.memory.thresholds.changes && 2 * changes >= facts;
}

void Derivation::announce(const Relation& relation) {
  constexpr std::size_t kManyReaders = 32;  // each would search what the dispatcher deals out once
  const std::size_t changes = Router::changes_in(relation);
  if (changes == 0) return;
  if (is_flood(changes, relation.size())) {
    const std::vector<Stratum*>& readers = links_of(relation.kind).readers;
    for (Stratum* reader : readers) {
      if (readers.size() >= kManyReaders && only_filters(*reader)) continue;
      if (is_flood(changes, reader->input_size())) redo(*reader);
    }
  }
  router_.send_changes(relation);
}

void Derivation::update(Stratum& stratum) {
  if (stratum.relations.front()->maintenance == Maintenance::resolved) {
    return stratum.recursive ? update_kept_cycle(context_, stratum, steps_) : update_by_counting(context_, stratum);
  }
  if (!stratum.inbox.everything && follow_changes(stratum)) return;
  stratum.inbox.clear();
  stratum.inbox.everything = true;
  if (derive_in_bulk(context_, stratum, steps_, threads_)) return;
  for (const Relation* relation : stratum.relations) {
    if (relation->tuples != nullptr) unsupport_all(context_.memory, *relation->tuples);
  }
  if (!stratum.recursive) return update_by_counting(context_, stratum);
  stratum.inbox.clear();
  derive_in_rounds(context_, stratum, steps_);
}

bool Derivation::follow_changes(Stratum& stratum) {
  if (stratum.recursive) return delete_and_rederive(context_, stratum, steps_);
  const Relation& relation = *stratum.relations.front();
  if (relation.tuples == nullptr || relation.tuples->size() == 0) {
    update_by_counting(context_, stratum);
    return true;
  }
  // Once the last tuple has gone the kind is counted again, and its given facts need their counts.
  return delete_and_rederive(context_, stratum, steps_) && (relation.tuples->size() > 0 || relation.kind.size() == 0);
}

void Derivation::abandon() {
  context_.fresh_start = false;
  for (; !scheduled_.empty(); scheduled_.pop()) {
    Stratum& stratum = strata_[scheduled_.top()];
    stratum.inbox.clear();
    stratum.scheduled = false;
  }
}

}  // namespace jertl::engine
