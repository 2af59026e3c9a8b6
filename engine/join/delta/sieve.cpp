#include "engine/join/delta/sieve.hpp"

#include <algorithm>
#include <set>

namespace jertl::engine {
namespace {

/// The term that stands for the one column that `term` compares with constants, or null.
const Term* tested_by(const Term& term) {
  if (term.test != Term::Test::any_of) return term.needs.empty() && !term.shift ? &term : nullptr;
  const Term* column = nullptr;
  for (const Term::Branch& branch : term.branches) {
    if (branch.terms.empty() || branch.terms.front().test == Term::Test::any_of) return nullptr;
    const Term* first = tested_by(branch.terms.front());
    if (first == nullptr || (column != nullptr && !first->has_column_of(*column))) return nullptr;
    column = first;
  }
  return column;
}

/// Works out the values that pass the terms of one goal.
class SetMaker {
 public:
  explicit SetMaker(Tracker& tracker)
      : site_{tracker.context().runtime}, frame_(tracker.body().frame.size()), unbound_(frame_.size()) {}

  /// False if they cannot be told.
  bool add(const Term& term, ValueSet& set) {
    if (term.test != Term::Test::any_of) return add(term, nullptr, set);
    return std::ranges::all_of(term.branches, [&](const Term::Branch& branch) {
      const Term& first = branch.terms.front();
      const auto other_end = std::ranges::find_if(branch.terms, [&](const Term& other) {
        return other.is_bound() && other.test != first.test && tested_by(other) && other.has_column_of(first);
      });
      return add(first, other_end != branch.terms.end() ? &*other_end : nullptr, set);
    });
  }

 private:
  bool add(const Term& term, const Term* other_end, ValueSet& set) {
    Pool& pool = site_.runtime.pool();
    const Operand operand(term, unbound_, site_);
    const Value value = operand(frame_.data());
    if (term.is_exact()) {
      std::vector<Value> keys;
      if (value.is_none() || add_parts(pool, value, term.operand_parts, keys) != Finding::found) return false;
      for (const Value key : keys) set.add(ValuePlace::of(pool, key));
      return std::ranges::none_of(keys, [&](Value key) { return operand.misses_facts(key); });
    }
    if (term.test == Term::Test::starts_with) {
      if (value.is_string()) set.add_prefix(pool.text(value));
      return value.is_string();
    }
    std::array<std::optional<ValueSet::End>, 2> ends;
    for (const Term* end : {&term, other_end}) {
      if (end == nullptr) continue;
      const Value place = Operand(*end, unbound_, site_)(frame_.data());
      if (!place.is_number() && !place.is_string()) return false;
      ends[end->test == Term::Test::at_least ? 0 : 1] = {ValuePlace::of(pool, place), !end->strict};
    }
    set.add_range(ends[0], ends[1]);
    return true;
  }

  Site site_;
  std::vector<Value> frame_;
  Bound unbound_;
};

}  // namespace

std::vector<const Term*> Sieve::columns_of(const Goal& goal) {
  std::vector<const Term*> columns;
  for (const Term& term : goal.terms) {
    const Term* column = tested_by(term);
    if (column == nullptr || (!term.constant.is_none() && !term.path.branches())) continue;
    const auto clashes = [&](const Term* other) {
      return other->has_column_of(*column) || (other->branches_out() && column->branches_out());
    };
    if (std::ranges::none_of(columns, clashes)) columns.push_back(column);
  }
  return columns;
}

Sieve::Sieve(std::span<Trigger* const> triggers)
    : pool_(triggers.front()->tracker->context().pool), triggers_(triggers.begin(), triggers.end()) {
  Tracker& first = *triggers.front()->tracker;
  const std::vector<const Term*> columns = columns_of(*triggers.front()->goal);
  for (const Term* column : columns) {
    columns_.emplace_back(*column, first.body().frame.size(), Site{first.context().runtime});
  }
  std::vector<Discrimination::Row> rows;
  for (const Trigger* trigger : triggers) {
    Discrimination::Row& row = rows.emplace_back();
    SetMaker maker(*trigger->tracker);
    for (std::size_t at = 0; at < columns.size(); ++at) {
      for (const Term& term : trigger->goal->terms) {
        const Term* column = tested_by(term);
        ValueSet passing;
        if (column == nullptr || !column->has_column_of(*columns[at]) || !maker.add(term, passing)) continue;
        row.push_back({at, std::move(passing)});
        // Another of a fact's several values may pass the next test.
        if (column->branches_out()) break;
      }
    }
  }
  rows_ = Discrimination(rows);
  values_.resize(columns_.size());
}

void Sieve::for_each(const FactRef& fact, Visit visit) {
  const Row row{.value = fact.value(), .key = fact.key()};
  several_.clear();
  std::size_t with_several = 0;
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    found_.clear();
    if (columns_[at].read(row, found_) > Finding::nothing) {
      for (Trigger* trigger : triggers_) visit(*trigger);
      return;
    }
    values_[at] = found_.empty() ? Value::none() : found_.front();
    if (found_.size() < 2) continue;
    several_.swap(found_);
    with_several = at;
  }
  std::set<std::uint32_t> seen;
  const auto take = [&](std::uint32_t number) {
    if (several_.empty() || seen.insert(number).second) visit(*triggers_[number]);
    return true;
  };
  if (several_.empty()) rows_.for_each(pool_, values_, take);
  for (const Value value : several_) {
    values_[with_several] = value;
    rows_.for_each(pool_, values_, take);
  }
}

}  // namespace jertl::engine
