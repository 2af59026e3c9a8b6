#include "engine/session/diagnose/sample.hpp"

#include <algorithm>
#include <span>
#include <unordered_set>
#include <vector>

namespace jertl::engine::diagnose {
namespace {

using VisitFact = store::FunctionRef<bool(const SampledFact&)>;

constexpr auto kSinceCommit = store::TupleTable::Since::commit;
/// These must be decoded before they can be looked at.
constexpr std::size_t kMostStoredFacts = 1024;

Kind* tuples_of(Memory& memory, const Kind& kind) {
  const auto holds_kind = [&](const Kind* table) { return table->size() > 0 && table->shown == kind.name; };
  const auto found = std::ranges::find_if(memory.tuple_tables(), holds_kind);
  return found != memory.tuple_tables().end() ? *found : nullptr;
}

/// Of a long load it takes both ends, where the odd rows tend to be.
bool visit_new_rows(const Kind& kind, Reach reach, VisitFact visit) {
  const std::span<const RowId> made = kind.rows.created();
  const bool wants_gone = kind.acted_on && !reach.is_derived;
  const auto is_present = [&](RowId row) { return kind.rows[row].is(Moment::now); };
  if (reach.is_derived && made.size() > reach.most) {
    std::size_t present = 0;
    if (std::ranges::any_of(made, [&](RowId row) { return is_present(row) && ++present > reach.most; })) return false;
    reach.most = made.size();
  }
  for (std::size_t at = 0; at < made.size(); ++at) {
    if (at == reach.most / 2 && made.size() > reach.most) at += made.size() - reach.most;
    const Row& row = kind.rows[made[at]];
    if ((wants_gone || row.is(Moment::now)) && !visit({row.value, row.key, true, !row.is(Moment::now)})) break;
  }
  return made.size() <= reach.most;
}

bool visit_stored_rows(const Kind& kind, std::size_t most, VisitFact visit) {
  std::unordered_set<Value, store::ValueHash> removed;
  for (const auto& [row, before] : kind.rows.logged()) {
    if (!kind.rows[row].is(Moment::now)) removed.insert(before.identity());
  }
  std::size_t count = 0;
  kind.rows.backing()->peek([&](const Row& row) {
    return ++count <= most && (removed.contains(row.identity()) || visit({row.value, row.key}));
  });
  return count <= most;
}

bool visit_older_rows(Kind& kind, Reach reach, VisitFact visit) {
  if (kind.rows.backing() != nullptr) return visit_stored_rows(kind, std::min(reach.most, kMostStoredFacts), visit);
  const std::span<const RowId> created = kind.rows.created();
  if (created.size() > reach.most || (reach.is_derived && kind.size() > reach.most)) return false;
  std::vector<RowId> made(created.begin(), created.end());
  if (!std::ranges::is_sorted(made)) std::ranges::sort(made);
  std::size_t count = 0;
  kind.rows.for_each(Moment::now, [&](RowId row) {
    return std::ranges::binary_search(made, row) ||
           (++count <= reach.most && visit({kind.rows[row].value, kind.rows[row].key}));
  });
  return count <= reach.most;
}

bool visit_tuples(TupleFacts& facts, Reach reach, VisitFact visit) {
  const std::size_t most = std::min(reach.most, kMostDerivedFacts);
  const std::size_t added = facts.table.added_count(kSinceCommit);
  if (added > most) return false;
  std::vector<Value> made;
  const bool goes_on = facts.table.for_each_added(kSinceCommit, [&](const Value* tuple) {
    return visit({made.emplace_back(facts.pack(tuple)), Value::none(), true});
  });
  if (!goes_on || added == facts.table.size()) return true;
  if (!reach.wants_older || facts.table.size() > most) return false;
  const auto word_of = [](Value fact) { return fact.word(); };
  std::ranges::sort(made, {}, word_of);
  facts.table.for_each(Moment::now, [&](const Value* tuple) {
    const Value fact = facts.pack(tuple);
    return std::ranges::binary_search(made, fact.word(), {}, word_of) || visit({fact});
  });
  return true;
}

}  // namespace

std::size_t count_facts(Memory& memory, const Kind& kind) {
  const Kind* tuples = tuples_of(memory, kind);
  return kind.size() + (tuples != nullptr ? tuples->size() : 0);
}

std::size_t count_new_facts(const Kind& table) {
  return table.tuples ? table.tuples->table.added_count(kSinceCommit) : table.rows.created().size();
}

bool visit_sample(Memory& memory, Kind& kind, Reach reach, VisitFact visit) {
  if (kind.outside != nullptr) return false;
  bool goes_on = true;
  std::size_t present = 0;
  const auto pass_on = [&](const SampledFact& fact) {
    present += fact.is_gone ? 0 : 1;
    return goes_on = visit(fact);
  };
  bool is_whole = visit_new_rows(kind, reach, pass_on);
  if (goes_on && present < kind.size())
    is_whole = reach.wants_older && visit_older_rows(kind, reach, pass_on) && is_whole;
  Kind* tuples = goes_on ? tuples_of(memory, kind) : nullptr;
  return (tuples == nullptr || visit_tuples(*tuples->tuples, reach, visit)) && is_whole;
}

}  // namespace jertl::engine::diagnose
