// Writes and reads the records of what has fired.
#include "engine/agenda/history.hpp"

#include "engine/memory/headroom.hpp"

namespace jertl::engine {
namespace {

Path record_part(std::int64_t at) { return Path{}.then({Path::Step::Move::element, Value::small(at)}); }
Path rule_path() { return record_part(0); }
Path fact_path() { return record_part(2).then({Path::Step::Move::each, Value::none()}); }

}  // namespace

History::Table::Table(Memory& memory, std::string_view name)
    : kind(memory.kind(name)),
      by_rule(kind.rows.index({rule_path()})),
      by_fact(kind.rows.index({fact_path()})),
      by_rule_and_fact(kind.rows.index({rule_path(), fact_path()})) {}

History::History(Context& context, const Givens& givens, ActionRules& rules)
    : context_(context),
      pool_(context.pool),
      givens_(givens),
      rules_(rules),
      fired_(context.memory, "$fired"),
      once_(context.memory, "$once"),
      due_(context.memory, "$due"),
      aliases_(context.memory.kind("$alias")) {
  for (Way& way : rules.ways) {
    if (way.rule.firing != ActionRule::Firing::once) continue;
    for (const Goal* premise : way.body().premises) {
      read_once_.insert(premise->relation != nullptr ? &premise->relation->kind : nullptr);
    }
  }
}

void History::request_indexes() { fired_.kind.join_paths = once_.kind.join_paths = {rule_path(), fact_path()}; }

History::Table& History::table_of(const ActionRule& rule) {
  if (rule.firing == ActionRule::Firing::by_activation) return fired_;
  return rule.firing == ActionRule::Firing::once ? once_ : due_;
}

Value History::name_of(const Kind& kind) {
  if (names_.size() <= kind.number) names_.resize(kind.number + 1);
  if (names_[kind.number].is_none()) names_[kind.number] = constant_of(pool_, kind.name);
  return names_[kind.number];
}

Kind& History::kind_named(Value name) {
  if (const auto known = kinds_.find(name); known != kinds_.end()) return *known->second;
  Kind& kind = context_.memory.kind(pool_.text(name));
  kinds_.emplace(name_of(kind), &kind);
  return kind;
}

void History::list_details(Way& way, bool places, std::vector<Value>& details) {
  const std::vector<Value>& frame = way.body().frame;
  details.clear();
  if (places) {
    for (const Slot slot : way.body().places) {
      const Value indexes = frame[lang::index_of(slot)];
      if (indexes.is_array()) std::ranges::copy(pool_.elements(indexes), std::back_inserter(details));
    }
    return;
  }
  for (const Reading& reading : way.readings) {
    const Value value = frame[lang::index_of(reading.slot)];
    if (reading.whole) details.push_back(value);
    for (const Value field : reading.fields) {
      const Value read = value.is_object() ? pool_.field(value, field) : Value::none();
      details.push_back(read.is_none() ? Value::null() : read);
    }
  }
}

Value History::details_of(Way& way, bool places) {
  const Headroom headroom(pool_);
  list_details(way, places, words_);
  return pool_.array(words_);
}

History::Record History::record_of(Way& way) {
  const Headroom headroom(pool_);
  words_.clear();
  more_words_.clear();
  for (const Goal* premise : way.body().premises) {
    if (premise->current.kind == nullptr) continue;
    words_.push_back(name_of(*premise->current.kind));
    more_words_.push_back(premise->current.identity());
    if (way.rule.firing == ActionRule::Firing::once) use_alias(words_.back(), more_words_.back());
  }
  return {way.rule.id, pool_.array(words_), pool_.array(more_words_),
          details_of(way, way.rule.firing != ActionRule::Firing::by_activation)};
}

Value History::facts_of(Way& way) { return pack(record_of(way)); }

Value History::pack(const Record& record) {
  const Headroom headroom(pool_);
  return pool_.array(std::array{record.rule, record.kinds, record.identities, record.details});
}

History::Record History::unpack(const Table& table, RowId row) const {
  const auto parts = pool_.elements(table.kind.rows[row].value);
  return {parts[0], parts[1], parts[2], parts[3]};
}

void History::insert(Table& table, const Record& record) {
  const Value packed = pack(record);
  if (table.kind.rows.find(packed) == kNoRow) context_.memory.change(table.kind).rows.insert({.value = packed});
}

void History::erase(Table& table, RowId row) { context_.memory.change(table.kind).rows.set_present(row, false); }

std::vector<RowId> History::rows_at(Table& table, FactTable::Index& index, std::initializer_list<Value> keys) {
  std::vector<RowId> rows;
  if (table.kind.size() == 0) return rows;
  table.kind.rows.for_each_at(index, keys, Row::kNow, [&](RowId row) {
    rows.push_back(row);
    return true;
  });
  return rows;
}

bool History::allows(Way& way) {
  Table& table = table_of(way.rule);
  const bool recorded = table.kind.size() > 0 && table.kind.rows.find(pack(record_of(way))) != kNoRow;
  return recorded == (&table == &due_);
}

// Most firings undo their own activation, so a record is written only once it has outlived its first step.
void History::note_firing(Way& way) {
  switch (way.rule.firing) {
    case ActionRule::Firing::by_activation:
      last_firing_.rule = &way.rule;
      last_firing_.facts.clear();
      for (const Goal* premise : way.body().premises)
        last_firing_.facts.emplace_back(premise->current.kind, premise->current.identity());
      list_details(way, false, last_firing_.details);
      break;
    case ActionRule::Firing::once: last_occasion_ = record_of(way); break;
    case ActionRule::Firing::by_command: erase(due_, due_.kind.rows.find(pack(record_of(way)))); break;
  }
}

void History::note_due(Way& way) { insert(due_, record_of(way)); }

void History::for_each_firing(const ActionRule& rule,
                              store::FunctionRef<void(std::span<const std::pair<Kind*, Value>>)> visit) {
  std::unordered_map<Value, Value, store::ValueHash> aliased;
  aliases_.rows.for_each(Moment::now, [&](RowId row) {
    aliased.emplace(aliases_.rows[row].value, aliases_.rows[row].key);
    return true;
  });
  Facts facts;
  for (Table* table : {&fired_, &once_}) {
    for (const RowId row : rows_at(*table, table->by_rule, {rule.id})) {
      const Record record = unpack(*table, row);
      if (record.rule != rule.id) continue;
      facts.clear();
      for (const Value kind : pool_.elements(record.kinds)) {
        std::array fact{kind, pool_.elements(record.identities)[facts.size()]};
        if (kind == name_of(aliases_)) std::ranges::copy(pool_.elements(aliased.at(fact[1])), fact.begin());
        facts.emplace_back(&kind_named(fact[0]), fact[1]);
      }
      visit(facts);
    }
  }
}

void History::forget(Value rule) {
  for (Table* table : {&fired_, &once_}) {
    for (const RowId row : rows_at(*table, table->by_rule, {rule})) {
      if (unpack(*table, row).rule == rule) erase(*table, row);
    }
  }
}

void History::abandon() {
  doubts_.clear();
  last_firing_.rule = nullptr;
  last_occasion_.reset();
}

}  // namespace jertl::engine
