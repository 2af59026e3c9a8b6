#include "engine/session/net_change.hpp"

#include <algorithm>

#include "engine/bridge/convert.hpp"
#include "engine/memory/outside.hpp"
#include "engine/session/io/print.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

using Since = store::TupleTable::Since;

Shown shown_row(const Row& row, bool declared) { return {row.value, declared ? Value::none() : row.key}; }

bool is_wanted(Memory& memory, const Kind& kind, const std::vector<std::string>& only) {
  return is_visible(memory, kind) && (only.empty() || std::ranges::count(only, kind.shown) > 0);
}

void cancel_out(NetChange::Lists& lists) {
  if (lists.added.empty() || lists.removed.empty()) return;
  const auto by_word = [](Shown one, Shown other) {
    return std::pair(one.value.word(), one.key.word()) < std::pair(other.value.word(), other.key.word());
  };
  std::ranges::sort(lists.added, by_word);
  std::ranges::sort(lists.removed, by_word);
  NetChange::Lists net;
  std::ranges::set_difference(lists.added, lists.removed, std::back_inserter(net.added), by_word);
  std::ranges::set_difference(lists.removed, lists.added, std::back_inserter(net.removed), by_word);
  lists = std::move(net);
}

std::pair<std::size_t, std::size_t> gross_counts(const Kind& kind) {
  if (kind.tuples)
    return {kind.tuples->table.added_count(Since::commit), kind.tuples->table.removed_count(Since::commit)};
  const FactTable& rows = kind.rows;
  return {std::ranges::count_if(rows.created(), [&](RowId row) { return rows[row].is(Moment::now); }),
          std::ranges::count_if(rows.logged(), [&](const auto& logged) { return !rows[logged.id].is(Moment::now); })};
}

}  // namespace

void sort_shown(const Pool& pool, std::vector<Shown>& facts) {
  if (facts.size() < 2) return;
  if (std::ranges::all_of(facts, [](Shown fact) { return fact.key.is_none(); })) {
    std::vector<Value> values(facts.size());
    std::ranges::transform(facts, values.begin(), &Shown::value);
    sort_values(pool, values);
    std::ranges::transform(values, facts.begin(), [](Value value) { return Shown{value}; });
    return;
  }
  std::ranges::sort(facts, [&](Shown one, Shown other) {
    if (one.value != other.value) return pool.compare(one.value, other.value) < 0;
    return !other.key.is_none() && (one.key.is_none() || pool.compare(one.key, other.key) < 0);
  });
}

Fact to_fact(const Pool& pool, const std::string& kind, Shown fact) {
  Fact made{kind, to_boost(pool, fact.value)};
  if (!fact.key.is_none()) made.key.emplace(to_boost(pool, fact.key));
  return made;
}

bool is_visible(Memory& memory, const Kind& kind) {
  if (kind.shown.empty() || kind.outside != nullptr) return false;
  const Kind* questions = kind.rows.keyed() ? memory.find(Outside::questions_name(kind.name)) : nullptr;
  return questions == nullptr || questions->size() == 0;
}

void NetChange::add_tuples(Kind& kind, Since since) {
  const auto into = [&](std::vector<Shown>& list) {
    return [&list, &kind](const Value* tuple) {
      list.push_back({kind.tuples->pack(tuple)});
      return true;
    };
  };
  kind.tuples->table.for_each_added(since, into(kinds_[kind.shown].added));
  kind.tuples->table.for_each_removed(since, into(kinds_[kind.shown].removed));
}

void NetChange::add_step(Memory& memory, DeclaresKey declares_key, const std::vector<std::string>& only) {
  for (Kind* kind : memory.changed_in_step()) {
    if (!is_wanted(memory, *kind, only)) continue;
    if (kind->tuples) add_tuples(*kind, Since::step);
    Lists& lists = kinds_[kind->shown];
    const bool declared = declares_key(*kind, Moment::now);
    for (const RowId id : kind->rows.step_rows()) {
      const Row& row = kind->rows[id];
      if (row.is(Moment::now) == row.is(Moment::before)) continue;
      (row.is(Moment::now) ? lists.added : lists.removed).push_back(shown_row(row, declared));
    }
  }
}

void NetChange::add_transaction(Memory& memory, DeclaresKey declares_key, const std::vector<std::string>& only) {
  for (Kind* kind : memory.changed_in_transaction()) {
    if (!is_wanted(memory, *kind, only)) continue;
    if (kind->tuples) add_tuples(*kind, Since::commit);
    Lists& lists = kinds_[kind->shown];
    const bool declared = declares_key(*kind, Moment::now);
    const bool was_declared = declares_key(*kind, Moment::before);
    for (const RowId row : kind->rows.created()) {
      if (kind->rows[row].is(Moment::now)) lists.added.push_back(shown_row(kind->rows[row], declared));
    }
    for (const auto& [row, before] : kind->rows.logged()) {
      if (!kind->rows[row].is(Moment::now)) lists.removed.push_back(shown_row(before, was_declared));
    }
  }
}

const std::map<std::string, NetChange::Lists>& NetChange::settle(const Pool& pool) {
  for (auto& [kind, lists] : kinds_) {
    cancel_out(lists);
    sort_shown(pool, lists.added);
    sort_shown(pool, lists.removed);
  }
  return kinds_;
}

std::vector<Fact> NetChange::facts(const Pool& pool, std::vector<Shown> Lists::*side) const {
  std::vector<Fact> all;
  for (const auto& [kind, lists] : kinds_) {
    for (const Shown fact : lists.*side) all.push_back(to_fact(pool, kind, fact));
  }
  return all;
}

std::string NetChange::to_json(const Pool& pool) const {
  std::string text;
  for (const auto side : {&Lists::added, &Lists::removed}) {
    text += side == &Lists::added ? R"({"added":[)" : R"(],"removed":[)";
    for (const auto& [kind, lists] : kinds_) {
      for (const Shown fact : lists.*side) {
        text += text.back() == '[' ? R"({"kind":)" : R"(,{"kind":)";
        store::append_json_string(text, kind);
        if (!fact.key.is_none()) store::append_json(text += R"(,"key":)", pool, fact.key);
        store::append_json(text += R"(,"value":)", pool, fact.value);
        text += '}';
      }
    }
  }
  return text += "]}";
}

std::pair<std::size_t, std::size_t> NetChange::count_transaction(Memory& memory, DeclaresKey declares_key) {
  std::map<std::string_view, std::pair<std::size_t, std::size_t>> gross;
  for (const Kind* kind : memory.changed_in_transaction()) {
    if (!is_visible(memory, *kind)) continue;
    const auto [added, removed] = gross_counts(*kind);
    gross[kind->shown].first += added;
    gross[kind->shown].second += removed;
  }
  std::pair<std::size_t, std::size_t> total;
  for (auto [kind, counts] : gross) {
    if (counts.first > 0 && counts.second > 0) {
      NetChange change;
      change.add_transaction(memory, declares_key, {std::string(kind)});
      Lists& lists = change.kinds_.begin()->second;
      cancel_out(lists);
      counts = {lists.added.size(), lists.removed.size()};
    }
    total.first += counts.first;
    total.second += counts.second;
  }
  return total;
}

}  // namespace jertl::engine
