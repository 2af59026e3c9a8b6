// Keeps the records of `once` rules true while their facts change and go.
#include <algorithm>

#include "engine/agenda/history.hpp"
#include "engine/memory/headroom.hpp"

namespace jertl::engine {

Value History::alias_key(Value kind, Value identity) {
  const Headroom headroom(pool_);
  return pool_.array(std::array{kind, identity});
}

void History::use_alias(Value& kind, Value& identity) {
  const RowId row = aliases_.size() == 0 ? kNoRow : aliases_.rows.find(alias_key(kind, identity));
  if (row == kNoRow) return;
  kind = name_of(aliases_);
  identity = aliases_.rows[row].value;
}

std::size_t History::take_occasions(Value kind, Value identity, std::vector<Record>& taken) {
  const std::size_t before = taken.size();
  for (const RowId row : rows_at(once_, once_.by_fact, {store::index_key(pool_, identity)})) {
    const Record record = unpack(once_, row);
    const auto kinds = pool_.elements(record.kinds);
    bool has_it = false;
    for (std::size_t at = 0; at < kinds.size(); ++at) {
      has_it = has_it || (kinds[at] == kind && pool_.elements(record.identities)[at] == identity);
    }
    if (!has_it) continue;
    taken.push_back(record);
    erase(once_, row);
  }
  return taken.size() - before;
}

void History::follow_departure(Kind& kind, Value identity, Departures& departures) {
  constexpr std::size_t kFewRecords = 8;
  const Value fate = givens_.fate(kind, identity);
  if (fate == identity) return;
  Value alias;
  if (const RowId row = aliases_.size() == 0 ? kNoRow : aliases_.rows.find(alias_key(name_of(kind), identity));
      row != kNoRow) {
    alias = aliases_.rows[row].value;
    context_.memory.change(aliases_).rows.set_present(row, false);
    if (fate.is_none()) take_occasions(name_of(aliases_), alias, departures.records);
    if (fate.is_none()) departures.ended_aliases.insert(alias);
  } else if (const std::size_t taken = take_occasions(name_of(kind), identity, departures.records); taken == 0) {
    return;
  } else if (taken > kFewRecords && !fate.is_none()) {
    alias = pool_.integer(++context_.memory.clock);
  }
  if (fate.is_none() || alias.is_none()) {
    ++occasions_ended_;
  } else {
    departures.aliases.push_back({.value = alias, .key = alias_key(name_of(kind), fate)});
  }
}

// All that moves is taken out before any of it is put back, since two facts may have swapped places.
void History::follow_occasions() {
  Departures departures;
  if (last_occasion_) departures.records.push_back(*std::exchange(last_occasion_, std::nullopt));
  const std::vector<Kind*>& changed = context_.memory.changed_in_step();
  for (std::size_t at = 0, count = changed.size(); at < count; ++at) {
    Kind& kind = *changed[at];
    if (!read_once_.contains(&kind) &&
        (kind.shown.empty() || (!read_once_.contains(nullptr) && aliases_.size() == 0))) {
      continue;
    }
    for (const RowId id : kind.rows.step_rows()) {
      const Row row = kind.rows[id];
      if (row.is(Moment::before) && !row.is(Moment::now)) follow_departure(kind, row.identity(), departures);
    }
  }
  for (const Row& alias : departures.aliases) context_.memory.change(aliases_).rows.insert(alias);
  for (const Record& record : departures.records) put_back(record, departures);
}

void History::put_back(Record record, const Departures& departures) {
  const auto old_kinds = pool_.elements(record.kinds);
  const auto old_identities = pool_.elements(record.identities);
  words_.assign(old_kinds.begin(), old_kinds.end());
  more_words_.assign(old_identities.begin(), old_identities.end());
  for (std::size_t at = 0; at < words_.size(); ++at) {
    Value& identity = more_words_[at];
    if (words_[at] == name_of(aliases_)) {
      if (departures.ended_aliases.contains(identity)) return;
      continue;
    }
    identity = givens_.fate(kind_named(words_[at]), identity);
    if (identity.is_none()) return;
    use_alias(words_[at], identity);
  }
  const Headroom headroom(pool_);
  if (!std::ranges::equal(words_, old_kinds)) record.kinds = pool_.array(words_);
  if (!std::ranges::equal(more_words_, old_identities)) record.identities = pool_.array(more_words_);
  insert(once_, record);
}

}  // namespace jertl::engine
