#include "engine/memory/outside.hpp"

#include <unordered_set>

namespace jertl::engine {
namespace {

constexpr Value kEverything = Value::boolean(true);

}  // namespace

Outside::Outside(Memory& memory, Kind& kind, std::unique_ptr<Fetcher> fetcher)
    : memory_(memory), kind_(kind), questions_(memory.kind(questions_name(kind.name))), fetcher_(std::move(fetcher)) {}

bool Outside::ask(Value question) {
  if (questions_.rows.find(kEverything) != kNoRow || questions_.rows.find(question) != kNoRow) return false;
  memory_.change(questions_).rows.insert({.value = question});
  return true;
}

void Outside::take_unnoticed(Value key, Value value) {
  if (value.is_none() || kind_.rows.find(key) != kNoRow) return;
  memory_.change(kind_).rows.insert_unnoticed({.value = value, .key = key});
}

void Outside::fetch(Value key) {
  if (!key.is_none() && ask(memory_.pool().array({&key, 1}))) take_unnoticed(key, fetcher_->find(key));
}

void Outside::fetch_all() {
  if (!ask(kEverything)) return;
  fetcher_->scan([this](Value key, Value value) {
    // An answer that was given stands until the next refresh, even if it was "none".
    if (questions_.size() == 1 || questions_.rows.find(memory_.pool().array({&key, 1})) == kNoRow) {
      take_unnoticed(key, value);
    }
  });
}

void Outside::update(Value key, Value value) {
  const RowId old = kind_.rows.find(key);
  if ((old == kNoRow ? Value::none() : kind_.rows[old].value) == value) return;
  FactTable& rows = memory_.change(kind_).rows;
  if (old != kNoRow) rows.set_present(old, false);
  if (!value.is_none()) rows.insert({.value = value, .key = key, .recency = ++memory_.clock});
}

void Outside::refresh() {
  if (questions_.rows.find(kEverything) == kNoRow) {
    questions_.rows.for_each(Moment::now, [this](RowId question) {
      const Value key = memory_.pool().elements(questions_.rows[question].value).front();
      update(key, fetcher_->find(key));
      return true;
    });
    return;
  }
  std::unordered_set<Value, store::ValueHash> present;
  fetcher_->scan([&](Value key, Value value) {
    present.insert(key);
    update(key, value);
  });
  kind_.rows.for_each(Moment::now, [&](RowId row) {
    if (!present.contains(kind_.rows[row].key)) update(kind_.rows[row].key, Value::none());
    return true;
  });
}

}  // namespace jertl::engine
