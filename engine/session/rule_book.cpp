#include "engine/session/rule_book.hpp"

#include <algorithm>

#include "store/base/faults.hpp"

namespace jertl::engine {
namespace {

std::string_view entry_text(const Pool& pool, Value value) {
  if (!value.is_string()) throw store::StoreFault("the store is damaged: its record of the rules is not text");
  return pool.text(value);
}

}  // namespace

std::optional<std::string_view> RuleBook::find(std::string_view name) const {
  const RowId row = kind_.rows.find(memory_.pool().string(name));
  if (row == kNoRow) return std::nullopt;
  return entry_text(memory_.pool(), kind_.rows[row].value);
}

std::vector<std::string> RuleBook::keyed_kinds() const {
  std::vector<std::string> kinds;
  kind_.rows.for_each(Moment::now, [&](RowId row) {
    const std::string_view name = entry_text(memory_.pool(), kind_.rows[row].key);
    if (name.starts_with(kKey)) kinds.emplace_back(name.substr(kKey.size()));
    return true;
  });
  std::ranges::sort(kinds);
  return kinds;
}

RuleBook::Entries RuleBook::read() const {
  Entries entries;
  const Pool& pool = memory_.pool();
  kind_.rows.for_each(Moment::now, [&](RowId row) {
    entries.emplace(entry_text(pool, kind_.rows[row].key), entry_text(pool, kind_.rows[row].value));
    return true;
  });
  return entries;
}

void RuleBook::write(const Entries& entries) {
  Pool& pool = memory_.pool();
  FactTable& rows = memory_.change(kind_).rows;
  rows.for_each(Moment::now, [&](RowId row) {
    const auto entry = entries.find(pool.text(rows[row].key));
    if (entry == entries.end() || entry->second != pool.text(rows[row].value)) rows.set_present(row, false);
    return true;
  });
  for (const auto& [name, text] : entries) {
    const Value key = pool.string(name);
    if (rows.find(key) == kNoRow) rows.insert({.value = pool.string(text), .key = key});
  }
}

}  // namespace jertl::engine
