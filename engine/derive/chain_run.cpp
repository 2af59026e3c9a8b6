// Fills the kernel's inputs from the tables, and runs it.
#include <algorithm>

#include "engine/derive/chains.hpp"
#include "engine/eval/muting.hpp"
#include "engine/join/plan/pair_fit.hpp"

namespace jertl::engine {
namespace {

/// The table of pairs that a view merely repeats, or null.
const store::PairTable* table_behind(const Chains::View& view) {
  const Goal& goal = *view.goals.front();
  const Relation& relation = *goal.relation;
  if (view.goals.size() > 1 || view.columns.size() != 2 || goal.key) return nullptr;
  if (relation.pairs == nullptr || relation.kind.size() > 0) return nullptr;
  const PairFit fit = fit_to_pairs(*goal.pattern, relation.pairs->pairs->keys());
  for (int column = 0; column < 2; ++column) {
    const lang::Pattern* pattern = fit.fit == PairAccess::Fit::by_column ? fit.columns[column] : nullptr;
    const auto* variable = pattern != nullptr ? std::get_if<lang::Variable>(&pattern->node) : nullptr;
    if (variable == nullptr || variable->slot != view.columns[column]) return nullptr;
  }
  return &relation.pairs->pairs->table;
}

kernel::Input read_view(Context& context, const Chains::View& view) {
  if (view.goals.empty()) return {{view.constant}};
  kernel::Input input{.table = table_behind(view)};
  if (input.table != nullptr) return input;
  Body& body = view.production->tracker.body();
  const Running running(context, body, Moment::now);
  // A guard sees every fact here, also those that the rest of the rule would have kept from it.
  const Muting muting(context.runtime, std::ranges::any_of(view.goals, &Goal::fallible));
  Plan plan = make_plan(context, body, view.goals, {});
  Executor(context, body).run(plan, [&] {
    for (const Slot slot : view.columns) input.values.push_back(body.frame[lang::index_of(slot)]);
    return true;
  });
  return input;
}

/// Whether some join might meet both 4 and 4.0, which deserves a warning that the kernel cannot give.
bool mixes_numbers(const std::vector<kernel::Input>& inputs, Pool& pool) {
  bool integers = false;
  bool whole_floats = false;
  for (const kernel::Input& input : inputs) {
    for (const Value value : input.values) {
      integers = integers || value.is_small();
      whole_floats = whole_floats || (value.is_boxed_number() && pool.normal(value) != value);
    }
  }
  return integers && whole_floats;
}

void add_seeds(Context& context, const Stratum& stratum, Production& production, kernel::Job& job) {
  Body& body = production.tracker.body();
  const Running running(context, body, Moment::now);
  production.tracker.for_each_match([&] {
    for (const Head& head : production.heads) {
      auto& seeds = job.derived[std::ranges::find(stratum.relations, head.relation) - stratum.relations.begin()].seeds;
      for (const Evaluator& column : head.columns) {
        if (seeds.emplace_back(column(body.frame.data())).is_none()) context.runtime.raise();
      }
    }
    return true;
  });
}

bool is_small(const Stratum& stratum) {
  constexpr std::size_t kWorthTheKernel = 64;
  std::size_t facts = 0;
  for (const Relation* input : stratum.inputs) facts += input->size();
  return facts < kWorthTheKernel;
}

/// The kernel reads each of its inputs whole, and would scan a source that the rules only look keys up in.
bool may_look_up(const Chains::View& view) {
  return std::ranges::any_of(view.goals, [](const Goal* goal) {
    const Relation* relation = goal->relation;
    return relation != nullptr && relation->kind.outside != nullptr && (goal->key || relation->declares_key());
  });
}

}  // namespace

bool run_chains(Context& context, Stratum& stratum, StepCount& steps, unsigned threads) {
  const Chains& chains = *stratum.chains;
  if (is_small(stratum) || std::ranges::any_of(chains.views, may_look_up)) return false;
  kernel::Job job{.rules = chains.rules, .threads = threads};
  if (stratum.recursive) job.max_rounds = steps.left();
  if (context.max_facts) job.max_facts = *context.max_facts;
  const std::size_t errors_before = context.runtime.tolerated();
  for (const Chains::View& view : chains.views) job.inputs.push_back(read_view(context, view));
  if (context.runtime.tolerated() != errors_before || mixes_numbers(job.inputs, context.pool)) return false;
  for (Relation* relation : stratum.relations)
    job.derived.push_back({&context.memory.change(*relation->pairs).pairs->table});
  for (Production* production : chains.others) add_seeds(context, stratum, *production, job);

  context.last_rule = chains.owners.back()->rule;
  const kernel::Outcome outcome = kernel::run_kernel(std::move(job), context.pool, context.budget);
  if (outcome.end == kernel::Outcome::End::too_many_facts) context.refuse_more_facts();
  if (outcome.end != kernel::Outcome::End::fixpoint || (stratum.recursive && !steps.take(outcome.rounds))) {
    throw stratum.endless(steps);
  }
  for (std::size_t rule = 0; rule < outcome.costs.size(); ++rule) {
    Cost& cost = chains.owners[rule]->tracker.body().cost;
    cost.time += outcome.costs[rule].time;
    cost.tried += outcome.costs[rule].tried;
    cost.kept += outcome.costs[rule].kept;
  }
  return true;
}

}  // namespace jertl::engine
