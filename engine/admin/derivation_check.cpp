#include "engine/admin/derivation_check.hpp"

#include <fmt/core.h>

#include "engine/session/session_state.hpp"
#include "store/base/faults.hpp"

namespace jertl::engine {
namespace {

/// Also copies what attached sources answered, which no rule concludes.
void copy_givens(Memory& stored, RuleProgram& fresh) {
  for (Kind& kind : stored.kinds()) {
    if (kind.pairs || (kind.shown.empty() && !kind.is_call())) continue;
    Relation& relation = fresh.schema.relation(kind.name);
    const Kind* questions = stored.find(Outside::questions_name(kind.name));
    const bool is_outside = questions != nullptr && questions->size() > 0;
    kind.rows.for_each(is_outside ? Row::kNow : Row::kGivenNow, [&](RowId row) {
      fresh.context.budget.tick();
      const Row& fact = kind.rows[row];
      fresh.context.memory.change(relation.kind)
          .rows.insert({.value = fact.value, .key = fact.key, .flags = fact.flags});
      return true;
    });
  }
}

/// A kind may be held as pairs in one memory and as rows in the other.
bool holds_fact(Relation& relation, const FactRef& fact, const Pool& pool) {
  if (relation.pairs != nullptr && relation.pairs->size() > 0) {
    const Pairs& pairs = *relation.pairs->pairs;
    if (fact.is_pair()) return pairs.table.contains(fact.first, fact.second);
    const Value first = fact.at(pairs.column_path(0), pool);
    const Value second = fact.at(pairs.column_path(1), pool);
    return !first.is_none() && !second.is_none() && pairs.table.contains(first, second) &&
           relation.pairs->pairs->value(first, second) == fact.value();
  }
  const RowId row = relation.kind.rows.find(fact.identity());
  if (row == kNoRow || relation.kind.rows[row].value != fact.value()) return false;
  return relation.maintenance != Maintenance::counted || fact.is_pair() ||
         relation.kind.rows[row].supports == fact.kind->rows[fact.row].supports;
}

void require_within(Memory& memory, RuleProgram& other, const char* complaint) {
  for (std::size_t number = 0; number < memory.kinds().size(); ++number) {
    Kind& kind = memory.kinds()[number];
    if (kind.shown.empty() && kind.name.find('/') == std::string::npos) continue;
    const std::string name = kind.pairs ? kind.name.substr(0, kind.name.find('$')) : kind.name;
    Relation& relation = other.schema.relation(name);
    const auto check = [&](const FactRef& fact) {
      other.context.budget.tick();
      if (holds_fact(relation, fact, memory.pool())) return true;
      throw store::StoreFault(fmt::format("the store is damaged: {} {}", fact.describe(memory.pool()), complaint));
    };
    if (kind.pairs) {
      kind.pairs->table.for_each(Moment::now, [&](Value first, Value second) {
        return check({&kind, kNoRow, first, second});
      });
    } else {
      kind.rows.for_each(Moment::now, [&](RowId row) { return check(FactRef::of(kind, row)); });
    }
  }
}

}  // namespace

void check_derivation(const std::filesystem::path& store, const Options& options, const RulesOptions& rules_options) {
  SessionState state(options, rules_options);
  state.open_store(store, Persistence::Missing::refuse);
  state.read([&] {
    RuleProgram& stored = state.rules.standing();
    Memory memory(state.pool);
    Options lenient = options;
    lenient.strict = false;
    RuleProgram fresh(stored.rules, memory, state.budget, lenient);
    copy_givens(state.memory, fresh);
    for (Stratum& stratum : fresh.derivation.strata()) fresh.derivation.redo(stratum);
    fresh.agenda.rules().inbox.everything = true;
    fresh.derivation.run();
    memory.end_step();
    require_within(state.memory, fresh, "is stored, but does not follow in that way from the given facts");
    require_within(memory, stored, "follows from the given facts, but is not stored");
  });
}

}  // namespace jertl::engine
