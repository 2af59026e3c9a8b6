#include "engine/session/listing.hpp"

#include <algorithm>

#include "engine/session/io/print.hpp"

namespace jertl::engine {
namespace {

void sort_distinct(std::vector<std::string>& names) {
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
}

}  // namespace

Tables::Tables(Memory& memory, std::string_view kind) : rows(memory.find(kind)) {
  if (rows != nullptr && (rows->shown != kind || !is_visible(memory, *rows))) rows = nullptr;
  for (Kind* table : memory.pair_tables()) {
    if (table->size() > 0 && !kind.empty() && table->shown == kind) pairs = table;
  }
}

std::vector<Shown> Tables::facts(const Pool& pool, bool declares_key) const {
  std::vector<Shown> all;
  all.reserve(size());
  if (pairs != nullptr) {
    pairs->pairs->table.for_each_sorted(pool, 0, [&](Value first, Value second) {
      all.push_back({pairs->pairs->value(first, second)});
      return true;
    });
  }
  if (rows == nullptr || rows->size() == 0) return all;
  rows->rows.for_each(Moment::now, [&](RowId row) {
    all.push_back({rows->rows[row].value, declares_key ? Value::none() : rows->rows[row].key});
    return true;
  });
  sort_shown(pool, all);
  return all;
}

std::vector<std::string> visible_kinds(Memory& memory) {
  std::vector<std::string> names;
  for (const Kind& kind : memory.kinds()) {
    if (kind.size() > 0 && is_visible(memory, kind)) names.push_back(kind.shown);
  }
  sort_distinct(names);
  return names;
}

void print_facts(Memory& memory, store::Budget& budget, std::ostream& out, Format format,
                 std::vector<std::string> kinds, const std::vector<std::string>& keyed) {
  if (std::erase(kinds, "*") > 0) std::ranges::move(visible_kinds(memory), std::back_inserter(kinds));
  sort_distinct(kinds);
  const Pool& pool = memory.pool();
  FactPrinter printer(pool, budget, out, format);
  for (const std::string& kind : kinds) {
    const Tables tables(memory, kind);
    printer.begin_kind(kind, tables.size());
    if (format == Format::count) continue;
    if (tables.pairs == nullptr || tables.pairs->size() < tables.size()) {
      for (const Shown fact : tables.facts(pool, std::ranges::binary_search(keyed, kind)))
        printer.fact(fact.value, fact.key);
      continue;
    }
    const auto layout = tables.pairs->pairs->layout();
    tables.pairs->pairs->table.for_each_sorted(pool, 0, [&](Value first, Value second) {
      printer.pair_fact(layout.first, layout.second ? second : first, layout.second ? first : second);
      return true;
    });
  }
  printer.finish();
}

}  // namespace jertl::engine
