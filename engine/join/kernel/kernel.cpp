// Turns a job's values into ids, runs the fixpoint, and hands the result to the tables.
#include "engine/join/kernel/kernel.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "engine/join/kernel/fixpoint.hpp"
#include "store/tables/pairs/pair_table.hpp"
#include "store/values/pool.hpp"

namespace jertl::kernel {
namespace {

using store::Domain;
using store::kNoId;
using store::Value;

/// The ids of a table that the job replaces, so that its groups need no renumbering.
Domain first_domain(const Job& job) {
  for (const Derived& derived : job.derived) {
    if (derived.table->size() != 0) return derived.table->domain();
  }
  return {};
}

/// By input: how many columns the atoms read, or 0 if none reads it.
std::vector<std::size_t> input_widths(const Job& job) {
  std::vector<std::size_t> widths(job.inputs.size());
  for (const PairRule& rule : job.rules) {
    for (const Atom& atom : rule.atoms) {
      if (atom.source == Atom::Source::input) widths[atom.relation] = atom.variables.size();
    }
  }
  return widths;
}

/// Rules often read the same rows. Their atoms then all name the first such input, which is grouped only once.
void share_equal_inputs(Job& job) {
  const std::vector<std::size_t> widths = input_widths(job);
  std::unordered_map<std::uint32_t, std::size_t> first_with_hash;
  std::vector<std::size_t> shared(job.inputs.size());
  for (std::size_t index = 0; index < shared.size(); ++index) {
    Input& input = job.inputs[index];
    const std::size_t first = first_with_hash.try_emplace(store::Pool::hash_words(input.values), index).first->second;
    const Input& other = job.inputs[first];
    const bool is_equal = widths[first] == widths[index] && other.table == input.table && other.values == input.values;
    shared[index] = is_equal ? first : index;
    if (shared[index] != index) input = {};
  }
  for (PairRule& rule : job.rules) {
    for (Atom& atom : rule.atoms) {
      if (atom.source == Atom::Source::input) atom.relation = shared[atom.relation];
    }
  }
}

/// Grouped by column 0. A row of one value becomes that value paired with itself.
GroupArray group_rows(std::vector<Value> values, std::size_t width, Domain& domain) {
  if (values.empty()) return {};
  std::vector<Id> ids = domain.add_all(std::exchange(values, {}));
  if (width == 2) return store::to_array(store::group_pairs(ids, 0, domain.size()), domain.size());
  GroupArray diagonal(domain.size());
  for (const Id id : ids) diagonal[id].insert(id);
  return diagonal;
}

GroupArray group_table(const store::PairTable& table, Domain& domain) {
  GroupArray groups = table.groups(0);
  return store::translate(std::move(groups), table.domain(), domain);
}

/// The seeds and inputs, as the program numbers them. Empties the job's rows.
std::vector<Relation> load_relations(Job& job, const Program& program, Domain& domain, store::Budget& budget) {
  std::vector<GroupArray> loaded;
  loaded.reserve(job.derived.size() + job.inputs.size());
  for (Derived& derived : job.derived) loaded.push_back(group_rows(std::move(derived.seeds), 2, domain));
  const std::vector<std::size_t> widths = input_widths(job);
  for (std::size_t index = 0; index < widths.size(); ++index) {
    Input& input = job.inputs[index];
    GroupArray& groups = loaded.emplace_back();
    if (widths[index] == 0) continue;
    groups = input.table != nullptr ? group_table(*input.table, domain)
                                    : group_rows(std::move(input.values), widths[index], domain);
    budget.tick(groups.size());
  }

  std::vector<Relation> relations(program.relation_count);
  for (std::size_t index = 0; index < loaded.size(); ++index) {
    if (loaded[index].empty()) continue;
    loaded[index].reserve(domain.size());
    loaded[index].resize(domain.size());
    relations[index] = Relation(0, std::move(loaded[index]));
  }
  return relations;
}

/// See Workspace::next_equal.
std::vector<Id> link_equal_values(const Domain& domain, store::Pool& pool) {
  std::vector<Id> next_equal;
  std::unordered_map<Value, Id, store::ValueHash> first_with_normal;
  for (Id id = 0; id < domain.size(); ++id) {
    const Value value = domain.value(id);
    const Value normal = value.is_small() || value.is_string() ? value : pool.normal(value);
    if (normal == value) continue;
    const Id normal_id = domain.find(normal);
    const Id first = first_with_normal.try_emplace(normal, normal_id == kNoId ? id : normal_id).first->second;
    if (next_equal.empty()) {
      next_equal.resize(domain.size());
      std::iota(next_equal.begin(), next_equal.end(), 0);
    }
    std::swap(next_equal[id], next_equal[first]);
  }
  return next_equal;
}

void reach_fixpoint(Workspace& workspace) {
  for (std::size_t index = 0; index < workspace.program.derived_count; ++index) {
    workspace.caps.count_facts(workspace.relations[index].size());
  }
  apply_base_chains(workspace);
  if (!close_by_groups(workspace)) close_in_rounds(workspace);
}

}  // namespace

Outcome run_kernel(Job job, store::Pool& pool, store::Budget& budget) {
  share_equal_inputs(job);
  const Program program = to_chains(job.rules, job.derived.size(), job.inputs.size());
  Domain domain = first_domain(job);
  std::vector<Relation> relations = load_relations(job, program, domain, budget);

  Outcome outcome{.costs = std::vector<RuleCost>(job.rules.size())};
  Crew crew(job.threads, domain.size(), budget);
  Workspace workspace{program, crew, outcome, Caps(job), std::move(relations)};
  if (std::ranges::any_of(job.rules, [](const PairRule& rule) { return !rule.unequal.empty(); })) {
    workspace.next_equal = link_equal_values(domain, pool);
  }
  try {
    reach_fixpoint(workspace);
  } catch (const CapPassed& passed) {
    outcome.end = passed.end;
    return outcome;
  }

  workspace.relations.resize(job.derived.size());
  for (std::size_t index = 0; index < job.derived.size(); ++index) {
    Relation& relation = workspace.relations[index];
    const int column = relation.ready_column();
    job.derived[index].table->replace(domain, column, relation.release(column, crew));
  }
  return outcome;
}

}  // namespace jertl::kernel
