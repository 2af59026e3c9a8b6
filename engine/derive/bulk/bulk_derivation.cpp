#include "engine/derive/bulk/bulk_derivation.hpp"

#include <algorithm>

#include "engine/derive/bulk/indexed_reads.hpp"
#include "engine/derive/bulk/pattern_check.hpp"
#include "engine/derive/bulk/rule_writer.hpp"
#include "engine/derive/bulk/strategy.hpp"
#include "engine/derive/recursion.hpp"
#include "engine/derive/rows.hpp"
#include "engine/join/batch/pipeline.hpp"
#include "engine/join/bulk/fixpoint.hpp"
#include "engine/join/bulk/partitions.hpp"

namespace jertl::engine {
namespace {

using store::Id;
using store::Tuples;

class BulkDerivation {
 public:
  BulkDerivation(Context& context, Stratum& stratum, StepCount& steps)
      : context_(context), stratum_(stratum), steps_(steps), domain_(context.memory.domain()), views_(context) {
    for (Relation* relation : stratum.relations) {
      const unsigned width = relation->tuples->tuples->form().width;
      results_.push_back({relation, Tuples(width), Tuples(width)});
    }
    most_in_rows_ = stratum.recursive ? context.memory.thresholds.rows_for_each_input * stratum.input_size() : 0;
  }

  bool run(const Strategy& strategy, unsigned threads) {
    if (!write_all_rules(strategy)) return false;
    try {
      views_.fill();
      add_seeds(strategy);
      reach_fixpoint(threads);
    } catch (const bulk::MetError&) {
      return false;
    }
    for (Result& result : results_) {
      if (!all_match_declaration(context_.runtime, domain_, *result.relation, result.all)) return false;
    }
    // With no tuples a kind outside recursion counts its supports, which a given fact would lack.
    if (!stratum_.recursive && results_.front().all.empty() && !results_.front().given.empty()) return false;
    fill_tables();
    return true;
  }

 private:
  struct Result {
    Relation* relation;
    Tuples all;
    Tuples given;
    /// While the facts are few enough for rows: each tuple as it came, and then its rank.
    store::BigVector<Id> ranked;
  };

  Result& result_of(const Relation& relation) { return *std::ranges::find(results_, &relation, &Result::relation); }

  bool write_all_rules(const Strategy& strategy) {
    const auto tuples_of = [this](Relation& relation) -> Tuples& {
      return stratum_.holds(&relation) ? result_of(relation).all : relation.tuples->tuples->table.whole();
    };
    for (std::size_t at = 0; at < strategy.forms.size(); ++at) {
      if (!strategy.forms[at]) continue;
      Production& production = stratum_.productions[at];
      std::vector<bulk::Rule> rules = write_rules(context_, production, *strategy.forms[at], views_, tuples_of);
      if (rules.empty()) return false;
      for (bulk::Rule& rule : rules) rules_.emplace_back(std::move(rule)).origin = at;
    }
    return true;
  }

  Tuples to_tuples(std::span<const Value> rows, unsigned width) {
    return Tuples::from_rows(width, domain_.add_rows(rows, width));
  }

  void add_seeds(const Strategy& strategy) {
    for (Result& result : results_) {
      FactTable& rows = result.relation->kind.rows;
      store::BigVector<Value> given;
      rows.for_each(Row::kGivenNow, [&](RowId row) {
        return result.relation->tuples->tuples->unpack(rows[row].value, given.extend(result.all.width()));
      });
      result.given = to_tuples(given, result.all.width());
      result.all.insert_all(result.given);
    }
    for (std::size_t at = 0; at < strategy.forms.size(); ++at) {
      if (!strategy.forms[at]) add_conclusions(stratum_.productions[at]);
    }
  }

  void add_conclusions(Production& production) {
    Body& body = production.tracker.body();
    const Running running(context_, body, Moment::now);
    std::vector<store::BigVector<Value>> rows(production.heads.size());
    run_in_batches(context_, body, *production.tracker.whole_plan(), [&](Frame frame) {
      for (auto into = rows.begin(); const Head& head : production.heads) {
        if (!head.conclude_tuple(frame, into++->extend(head.columns.size()))) context_.runtime.raise();
      }
      return true;
    });
    for (auto from = rows.begin(); const Head& head : production.heads) {
      Result& result = result_of(*head.relation);
      Tuples fresh = to_tuples(std::exchange(*from++, {}), result.all.width());
      fresh.erase_all(result.all);
      body.cost.kept += fresh.size();
      count(&result, fresh);
      result.all.insert_all(std::move(fresh));
    }
  }

  void reach_fixpoint(unsigned threads) {
    bulk::Workshop workshop(context_.pool, domain_, context_.budget, threads, context_.memory.thresholds);
    if (context_.max_facts) workshop.check_count = [this](std::size_t more) { check_count(more); };
    const auto round = [this] { stratum_.count_round(steps_); };
    const auto begins = [this](const bulk::Rule& rule) {
      if (rule.origin) context_.last_rule = stratum_.productions[*rule.origin].rule;
    };
    const auto concluded = [this, &workshop](const bulk::Rule& rule, Tuples& fresh, const bulk::Cost& spent) {
      if (!rule.origin) return;
      const auto result = std::ranges::find(results_, rule.head.relation, [](Result& one) { return &one.all; });
      count(result != results_.end() ? &*result : nullptr, fresh);
      workshop.keeps_rounds = keeps_ranks();
      Cost& cost = stratum_.productions[*rule.origin].tracker.body().cost;
      cost.time += spent.time;
      cost.tried += spent.tried;
      cost.kept += spent.kept;
    };
    const bulk::Observer observer{round, begins, concluded, context_.profiling};
    bulk::Partitions partitions = bulk::partition(rules_);
    knows_ranks_ = partitions.parts.empty();
    bulk::reach_fixpoint(rules_, workshop, observer);
    // Given facts are rows, and so stay out of the tuples.
    for (Result& result : results_) {
      result.all.erase_all(result.given);
      for (bulk::Rule& rule : partitions.gathering) {
        if (rule.head.relation == &result.all) rule.atoms.push_back({&result.given, rule.head.columns, true});
      }
    }
    bulk::reach_fixpoint(partitions.gathering, workshop, observer);
  }

  bool keeps_ranks() const { return knows_ranks_ && derived_ <= most_in_rows_; }

  void check_count(std::size_t more) const {
    if (context_.max_facts && derived_ + more > *context_.max_facts) context_.refuse_more_facts();
  }

  /// The premises of these tuples all came before them, so they get the next rank.
  void count(Result* result, Tuples& fresh) {
    constexpr std::size_t kWorkOfAJoin = 8;
    context_.budget.tick(kWorkOfAJoin);
    check_count(fresh.size());
    const bool kept_ranks = keeps_ranks();
    derived_ += fresh.size();
    if (kept_ranks && !keeps_ranks()) {
      for (Result& each : results_) each.ranked = {};
    }
    if (!keeps_ranks() || fresh.empty()) return;
    ++rank_;
    fresh.for_each([&](const Id* tuple) {
      std::copy_n(tuple, fresh.width(), result->ranked.extend(fresh.width()));
      result->ranked.push_back(rank_);
      return true;
    });
  }

  // Rows cost several times as much as tuples. But where they are no more than the facts that were read, that is
  // little beside the loading, and their ranks make every later deletion cheap.
  void fill_tables() {
    Memory& memory = context_.memory;
    for (Result& result : results_) {
      Relation& relation = *result.relation;
      unsupport_all(memory, relation.kind);
      const unsigned width = result.all.width();
      if (derived_ > most_in_rows_ && !is_needed_in_rows(stratum_, relation)) {
        memory.change(*relation.tuples).tuples->table.replace(std::move(result.all));
        continue;
      }
      unsupport_all(memory, *relation.tuples);
      relation.kind.rows.reserve(result.all.size());
      if (!keeps_ranks()) {
        result.all.for_each([&](const Id* tuple) { return add_row(relation, tuple, kUnranked); });
        continue;
      }
      for (std::size_t at = 0; at < result.ranked.size(); at += width + 1)
        add_row(relation, &result.ranked[at], result.ranked[at + width]);
    }
    mark_given_that_follow(context_, stratum_);
  }

  bool add_row(Relation& relation, const Id* tuple, std::uint32_t rank) {
    context_.budget.tick();
    TupleFacts& facts = *relation.tuples->tuples;
    store::ValueTuple values;
    std::transform(tuple, tuple + facts.form().width, values.begin(), [this](Id id) { return domain_.value(id); });
    const Value fact = facts.pack(values.data());
    put_derived(context_.memory, relation.kind, relation.kind.rows.find_recent(fact, Value::none()), fact,
                Value::none(), rank);
    return true;
  }

  Context& context_;
  Stratum& stratum_;
  StepCount& steps_;
  store::Domain& domain_;
  Views views_;
  std::deque<Result> results_;
  std::vector<bulk::Rule> rules_;
  std::size_t derived_ = 0;
  std::size_t most_in_rows_;
  std::uint32_t rank_ = 0;
  bool knows_ranks_ = true;  // not of what was concluded into parts
};

}  // namespace

bool derive_in_bulk(Context& context, Stratum& stratum, StepCount& steps, unsigned threads) {
  const Strategy strategy = choose_strategy(context, stratum);
  if (!strategy.is_bulk()) return false;
  const StepCount steps_before = steps;
  if (BulkDerivation(context, stratum, steps).run(strategy, threads)) return true;
  steps = steps_before;
  return false;
}

}  // namespace jertl::engine
