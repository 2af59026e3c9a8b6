#include "engine/derive/derivation.hpp"

#include "engine/derive/counting.hpp"
#include "engine/derive/kept_recursion.hpp"
#include "engine/derive/recursion.hpp"
#include "engine/derive/strata.hpp"

namespace jertl::engine {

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
      schedule(*owner);
    } else if (!kind.pairs) {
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
void Derivation::announce(const Relation& relation) {
  constexpr std::size_t kFewChanges = 1000;
  const std::size_t changes = Router::changes_in(relation);
  if (changes == 0) return;
  if (changes > kFewChanges) {
    for (Stratum* reader : links_of(relation.kind).readers) {
      std::size_t inputs = 0;
      for (const Relation* input : reader->inputs) inputs += input->size();
      if (2 * changes >= inputs) redo(*reader);
    }
  }
  router_.send_changes(relation);
}

void Derivation::update(Stratum& stratum) {
  const Maintenance maintenance = stratum.relations.front()->maintenance;
  if (maintenance == Maintenance::rederived) {
    update_cycle(context_, stratum, steps_, threads_);
  } else if (stratum.recursive) {
    update_kept_cycle(context_, stratum, steps_);
  } else {
    update_by_counting(context_, stratum);
  }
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
