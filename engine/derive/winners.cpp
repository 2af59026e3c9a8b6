#include "engine/derive/winners.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/derive/rows.hpp"
#include "engine/memory/headroom.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

bool keeps(const Relation& relation) {
  return relation.declaration != nullptr && relation.declaration->keep != lang::Keep::all;
}

class KeySettler {
 public:
  KeySettler(Context& context, Stratum& stratum)
      : context_(context), stratum_(stratum), relation_(*stratum.relations.front()), rows_(relation_.kind.rows) {}

  void settle_all() {
    for (const RowId row : rows_.step_rows()) note(rows_[row].key);
    const FactTable& candidates = relation_.candidates->rows;
    for (const RowId id : candidates.step_rows()) {
      const Row row = candidates[id];
      if (row.is(Moment::now) == row.is(Moment::before) && !stratum_.inbox.everything) continue;
      const Candidate candidate = Candidate::read(context_.pool, row.value);
      weigh(candidate, row.is(Moment::now));
    }
    for (std::size_t key = 0; key < keys_.size(); ++key) settle(keys_[key].front(), challengers_[key]);
  }

 private:
  /// A `challenger` beats the standing winner. Without one, all the key's candidates are to be looked at.
  void note(Value key, const std::optional<Candidate>& challenger = {}) {
    if (key.is_none()) return;
    const auto [number, is_new] = keys_.insert({&key, 1});
    if (is_new) return challengers_.push_back(challenger);
    std::optional<Candidate>& known = challengers_[number];
    if (!challenger || (known && beats(*challenger, *known))) known = challenger;
  }

  /// Unless the least or greatest of many candidates goes, a change needs no look at the others.
  void weigh(const Candidate& candidate, bool added) {
    const RowId winner = keeps(relation_) ? rows_.find(candidate.identity) : kNoRow;
    if (winner == kNoRow || rows_[winner].is_given() || rows_[winner].value == candidate.value) {
      return note(candidate.identity);
    }
    Candidate standing = candidate;
    standing.value = rows_[winner].value;
    if (added && beats(candidate, standing)) note(candidate.identity, candidate);
  }

  void settle(Value key, std::optional<Candidate> best) {
    context_.budget.tick();
    std::optional<Candidate> rival;
    const auto consider = [&](const Candidate& candidate) {
      if (!best || beats(candidate, *best)) {
        best = candidate;
        rival.reset();
      } else if (candidate.value != best->value && !beats(*best, candidate)) {
        rival = candidate;
      }
    };
    if (!best) for_each_candidate(context_.pool, relation_, key, consider);
    const RowId present = rows_.find(key);
    const bool stays = present != kNoRow && best && !rival && rows_[present].value == best->value;
    if (present != kNoRow && !stays) unsupport(context_.memory, relation_.kind, present);
    if (!best || (present != kNoRow && !stays && rows_[present].is_given())) return;
    if (rival) throw tie(*best, *rival);
    put_derived(context_.memory, relation_.kind, rows_.find_recent(best->value, key), best->value, key, 1);
  }

  bool beats(const Candidate& one, const Candidate& other) const {
    return keeps(relation_) ? is_kept_over(context_.pool, relation_, one, other)
                            : context_.pool.compare(one.rank, other.rank) > 0;
  }

  RunFault tie(Candidate one, Candidate other) const {
    const Pool& pool = context_.pool;
    if (pool.compare(one.value, other.value) > 0) std::swap(one, other);
    const auto concluded = [&](const Candidate& candidate) {
      return fmt::format("rule `{}` concludes {}", pool.text(candidate.rule), store::brief_json(pool, candidate.value));
    };
    const auto blamed = std::ranges::find_if(stratum_.productions, [&](const Production& production) {
      return production.rule->name == pool.text(other.rule);
    });
    return {fmt::format("two values for key {} of kind `{}` have the same priority",
                        store::brief_json(pool, one.identity), relation_.kind.name),
            blamed->heads.front().span,
            {concluded(one), concluded(other),
             "give one rule a higher `priority`, add a field to the key, or declare `keep min` or `keep max`"}};
  }

  Context& context_;
  Stratum& stratum_;
  Relation& relation_;
  FactTable& rows_;
  store::TupleSet keys_;
  std::vector<std::optional<Candidate>> challengers_;  // by key
};

}  // namespace

Candidate Candidate::read(const Pool& pool, Value packed) {
  const auto parts = pool.elements(packed);
  return {parts[0], parts[1], parts[2], parts[3]};
}

Value Candidate::pack(Pool& pool) const {
  const Headroom headroom(pool);
  return pool.array(std::array{identity, value, rank, rule});
}

std::string candidates_name(const std::string& kind) { return kind + "$candidates"; }

Path candidate_identity_path() { return Path{}.then({Path::Step::Move::element, Value::small(0)}); }

Value candidate_by_rule(Pool& pool, const Relation& relation, Value value, const lang::Rule& rule) {
  const Value key = relation.key_of(pool, value);
  if (keeps(relation)) return Candidate{key, value, Value::small(0), Value::null()}.pack(pool);
  return Candidate{key, value, pool.integer(rule.priority), pool.string(rule.name)}.pack(pool);
}

void for_each_candidate(Pool& pool, const Relation& relation, Value identity,
                        store::FunctionRef<void(const Candidate&)> visit) {
  FactTable& rows = relation.candidates->rows;
  const Value key = store::index_key(pool, identity);
  rows.for_each_at(*relation.candidates_by_identity, {&key, 1}, Row::kNow, [&](RowId row) {
    const Candidate candidate = Candidate::read(pool, rows[row].value);
    if (candidate.identity == identity) visit(candidate);
    return true;
  });
}

bool is_kept_over(const Pool& pool, const Relation& relation, const Candidate& one, const Candidate& other) {
  if (keeps(relation)) {
    const auto order =
        pool.compare(pool.field(one.value, relation.keep_field), pool.field(other.value, relation.keep_field));
    if (order != 0) return (order < 0) == (relation.declaration->keep == lang::Keep::min);
  }
  if (one.rank != other.rank) return one.rank.small() < other.rank.small();
  return pool.compare(one.value, other.value) < 0;
}

void settle_keys(Context& context, Stratum& stratum) { KeySettler(context, stratum).settle_all(); }

}  // namespace jertl::engine
