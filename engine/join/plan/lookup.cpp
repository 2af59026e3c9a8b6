#include "engine/join/plan/lookup.hpp"

#include <algorithm>

#include "store/tables/tuple_set.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kFewCandidates = 8;

}  // namespace

Lookup::Lookup(Context& context, FactTable& rows, const Probe& probe, const Bound& bound, const Site& site)
    : rows_(rows), joins_(probe.accesses_join) {
  searches_.reserve(probe.accesses.size());
  for (const AccessPath& access : probe.accesses) searches_.emplace_back(context, rows, access, bound, site);
  rent_ = &context.indexes[{&rows, searches_.front().name()}].rent;
}

bool Lookup::pays(store::FunctionRef<std::size_t(std::size_t most)> count) {
  constexpr std::size_t kScansForAnIndex = 8;
  if (rows_.size() <= kFewCandidates) return false;
  const auto is_ready = [](const IndexSearch& search) { return !search.ordered() || search.ordered()->is_built(); };
  // A join is likely to come again. A search for constants may be the only one.
  std::size_t price = joins_ ? rows_.size() / kScansForAnIndex : rows_.size() * kScansForAnIndex;
  if ((joins_ || searches_.front().ordered()) && std::ranges::all_of(searches_, is_ready)) price = 0;
  const std::size_t owed = price - std::min(price, *rent_);
  const std::size_t candidates = count(owed + kFewCandidates + 1);
  if (candidates <= kFewCandidates) return false;
  *rent_ += std::min(candidates, owed);
  return candidates >= owed;
}

bool Lookup::for_each(Frame frame, Moment moment, Visit visit, Plain plain) {
  store::TupleSet seen;
  const auto once = [&](RowId row) {
    return !rows_[row].is(moment) || !seen.insert(std::array{Value::from_word(row)}).second || visit(row);
  };
  const auto unless_seen = [&](RowId row) {
    if (!rows_[row].is(moment)) return true;
    return (seen.size() > 0 && seen.find(std::array{Value::from_word(row)}) != store::TupleSet::kAbsent) || visit(row);
  };
  in_order_ = false;
  for (IndexSearch& search : searches_) {
    const Finding finding = search.prepare(frame);
    if (finding == Finding::unknown) return plain(unless_seen);
    if (finding == Finding::error) {
      // Nothing can pass, and a few rows are enough for the guard to report why.
      std::size_t tried = 0;
      bool goes_on = true;
      plain([&](RowId row) { return (goes_on = once(row)) && ++tried < kFewCandidates; });
      if (!goes_on) return false;
    }
    if (finding != Finding::found) continue;
    if (!search.for_each_stray(once)) return false;
    const bool is_last = &search == &searches_.back() && !search.repeats_rows();
    in_order_ = searches_.size() == 1 && search.ordered() != nullptr && !search.has_several_keys();
    const bool finished = is_last ? search.for_each(unless_seen) : search.for_each(once);
    in_order_ = false;
    if (!finished) return false;
  }
  return true;
}

std::string Lookup::describe() const {
  std::string text;
  for (const IndexSearch& search : searches_) {
    const auto is_alike = [&](const IndexSearch& other) { return other.name() == search.name(); };
    if (&*std::ranges::find_if(searches_, is_alike) != &search) continue;
    text += (text.empty() ? "by " : ", or by ") + (search.name().empty() ? "a scan" : search.name());
    if (search.has_several_keys() || std::ranges::count_if(searches_, is_alike) > 1)
      text += " (for each of several values)";
  }
  return text;
}

}  // namespace jertl::engine
