#include "engine/admin/derivation_check.hpp"

#include <fmt/core.h>

#include "engine/session/session_state.hpp"
#include "store/base/faults.hpp"

namespace jertl::engine {
namespace {

/// Also copies what attached sources answered, which no rule concludes.
void copy_givens(Memory& stored, RuleProgram& fresh) {
  for (Kind& kind : stored.kinds()) {
    if (kind.tuples || (kind.shown.empty() && !kind.is_call())) continue;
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

/// A kind may be held as tuples in one memory and as rows in the other.
bool holds_fact(Relation& relation, const FactRef& fact, bool compares_counts) {
  if (relation.tuples != nullptr && relation.tuples->size() > 0) {
    TupleFacts& facts = *relation.tuples->tuples;
    if (fact.tuple != nullptr && fact.kind->name == relation.tuples->name) return facts.table.contains(fact.tuple);
    if (store::ValueTuple tuple; facts.unpack(fact.value(), tuple.data()) && facts.table.contains(tuple.data()))
      return true;
    compares_counts = false;
  }
  const RowId row = relation.kind.rows.find(fact.identity());
  if (row == kNoRow || relation.kind.rows[row].value != fact.value()) return false;
  return !compares_counts || relation.kind.rows[row].supports == fact.kind->rows[fact.row].supports;
}

void require_within(Memory& memory, RuleProgram& other, const char* complaint) {
  for (std::size_t number = 0; number < memory.kinds().size(); ++number) {
    Kind& kind = memory.kinds()[number];
    if (kind.shown.empty() && kind.name.find('/') == std::string::npos) continue;
    const std::string name = kind.tuples ? kind.name.substr(0, kind.name.find('$')) : kind.name;
    Relation& relation = other.schema.relation(name);
    const Kind* own_tuples = relation.tuples != nullptr ? memory.find(relation.tuples->name) : nullptr;
    const bool has_counts = relation.maintenance == Maintenance::counted && !kind.tuples &&
                            (own_tuples == nullptr || own_tuples->size() == 0);
    const auto check = [&](const FactRef& fact) {
      other.context.budget.tick();
      if (holds_fact(relation, fact, has_counts)) return true;
      throw store::StoreFault(fmt::format("the store is damaged: {} {}", fact.describe(memory.pool()), complaint));
    };
    if (kind.tuples) {
      kind.tuples->table.for_each(Moment::now,
                                  [&](const Value* tuple) { return check({.kind = &kind, .tuple = tuple}); });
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
    // What the next transaction will derive again is out of date, and that is no damage.
    if (state.rules.install() != Installed::nothing) {
      stored.derivation.run();
      state.memory.end_step();
    }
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
