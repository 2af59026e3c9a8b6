#include "engine/session/listing.hpp"

#include <algorithm>

#include "engine/session/io/print.hpp"

namespace jertl::engine {
namespace {

void sort_distinct(std::vector<std::string>& names) {
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
}

/// `sample` keeps the value of some tuple from call to call.
bool goes_before(const Pool& pool, Value fact, TupleFacts& facts, const Value* tuple, Value& sample) {
  store::ValueTuple own;
  if (!facts.unpack(fact, own.data())) {
    // Where a fact of another form lies among objects hangs on their keys alone.
    if (sample.is_none() || (fact.is_array() && facts.form().sort == TupleForm::Sort::array))
      sample = facts.pack(tuple);
    return pool.compare(fact, sample) < 0;
  }
  const auto [mine, theirs] = std::mismatch(own.begin(), own.begin() + facts.form().width, tuple);
  return mine != own.begin() + facts.form().width && pool.compare(*mine, *theirs) < 0;
}

/// Prints the sorted `rows` and the tuples in one order, and makes no values of the tuples.
void print_merged(const Pool& pool, std::span<const Shown> rows, TupleFacts& facts, FactPrinter& printer) {
  const TupleForm& form = facts.form();
  store::ValueTuple values;
  Value sample;
  facts.table.for_each_sorted(pool, [&](const Value* tuple) {
    for (; !rows.empty() && goes_before(pool, rows.front().value, facts, tuple, sample); rows = rows.subspan(1)) {
      printer.fact(rows.front().value, rows.front().key);
    }
    if (form.sort == TupleForm::Sort::array) {
      printer.tuple_fact(std::nullopt, {tuple, form.width});
    } else {
      printer.tuple_fact(facts.arrange(tuple, values.data()), {values.data(), form.width});
    }
    return true;
  });
  for (const Shown fact : rows) printer.fact(fact.value, fact.key);
}

}  // namespace

Tables::Tables(Memory& memory, std::string_view kind) : rows(memory.find(kind)) {
  if (rows != nullptr && (rows->shown != kind || !is_visible(memory, *rows))) rows = nullptr;
  for (Kind* table : memory.tuple_tables()) {
    if (table->size() > 0 && !kind.empty() && table->shown == kind) tuples = table;
  }
}

std::vector<Shown> Tables::facts(const Pool& pool, bool declares_key) const {
  std::vector<Shown> all;
  all.reserve(size());
  if (tuples != nullptr) {
    tuples->tuples->table.for_each_sorted(pool, [&](const Value* tuple) {
      all.push_back({tuples->tuples->pack(tuple)});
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
    Tables tables(memory, kind);
    printer.begin_kind(kind, tables.size());
    if (format == Format::count) continue;
    const bool declares_key = std::ranges::binary_search(keyed, kind);
    TupleFacts* const tuples = tables.tuples != nullptr ? tables.tuples->tuples.get() : nullptr;
    if (tuples == nullptr || tuples->form().sort == TupleForm::Sort::value) {
      for (const Shown fact : tables.facts(pool, declares_key)) printer.fact(fact.value, fact.key);
      continue;
    }
    tables.tuples = nullptr;
    print_merged(pool, tables.facts(pool, declares_key), *tuples, printer);
  }
  printer.finish();
}

void print_given_facts(Memory& memory, store::Budget& budget, std::ostream& out, Format format,
                       std::vector<std::string> kinds, const std::vector<std::string>& keyed) {
  const std::vector<std::string> named = kinds;
  if (std::erase(kinds, "*") > 0) std::ranges::move(visible_kinds(memory), std::back_inserter(kinds));
  sort_distinct(kinds);
  FactPrinter printer(memory.pool(), budget, out, format);
  for (const std::string& kind : kinds) {
    const bool declares_key = std::ranges::binary_search(keyed, kind);
    std::vector<Shown> given;
    if (Kind* table = Tables(memory, kind).rows) {
      table->rows.for_each(Moment::now, [&](RowId id) {
        if (const Row& row = table->rows[id]; row.is_given())
          given.push_back({row.value, declares_key ? Value::none() : row.key});
        return true;
      });
    }
    if (given.empty() && std::ranges::find(named, kind) == named.end()) continue;
    printer.begin_kind(kind, given.size());
    if (format == Format::count) continue;
    sort_shown(memory.pool(), given);
    for (const Shown fact : given) printer.fact(fact.value, fact.key);
  }
  printer.finish();
}

}  // namespace jertl::engine
