// A FactTable's indexes, and the estimates by which the planner chooses among them.
#include <algorithm>
#include <cmath>

#include "store/tables/fact_table.hpp"
#include "store/tables/ordered_index.hpp"

namespace jertl::store {

FactTable::Index& FactTable::index(const std::vector<Path>& paths) {
  for (const auto& index : indexes_) {
    if (index->chains.paths() == paths) return *index;
  }
  Index& made = *indexes_.emplace_back(std::make_unique<Index>(Index{HashIndex(pool_, paths)}));
  if (shared_indexes_) take_or_fill(made, false);
  return made;
}

void FactTable::build(Index& index) {
  if (index.built) return;
  shared_indexes_ ? take_or_fill(index, true) : fill(index);
}

void FactTable::fill(Index& index) {
  index.chains.clear();  // of what a build that ran out of memory left
  for (RowId id = 0; id < rows_.size(); ++id) {
    if (rows_[id].has(Row::kLinked)) index.chains.insert(id, rows());
  }
  index.built = true;
}

void FactTable::load_at(const Index& index, std::span<const Value> keys) {
  if (keys.empty()) {
    backing_->load_all(*this);
  } else {
    backing_->load_at(*this, index.chains.paths(), keys);
  }
}

HashIndex::Entry FactTable::newest_at(Index& index, std::span<const Value> keys) {
  if (!complete()) load_at(index, keys);
  build(index);
  index.chains.order_by_recency(keys, rows());
  return index.chains.first(keys);
}

std::size_t FactTable::count_at(Index& index, std::span<const Value> keys, std::size_t most) {
  if (!complete()) load_at(index, keys);
  build(index);
  std::size_t count = 0;
  for (auto entry = index.chains.first(keys); entry != HashIndex::kEnd && count < most; ++count) {
    entry = index.chains.next(entry);
  }
  return count;
}

void FactTable::update(const std::shared_ptr<OrderedIndex>& index, FunctionRef<void(RowId)> file) {
  if (!complete()) backing_->load_all(*this);
  if (!index->is_built() && std::ranges::count(ordered_, index) == 0) ordered_.push_back(index);
  index->update(rows(), file);
}

double FactTable::fanout(Index& index) {
  const auto facts = static_cast<double>(size_);
  const auto paths = static_cast<double>(index.chains.paths().size());
  if (paths == 0 || size_ <= 1) return facts;
  if (!complete()) return std::pow(facts, 1 / (paths + 2));
  if (index.built) {
    return static_cast<double>(index.chains.entries()) / static_cast<double>(index.chains.chains() + 1) + 0.5;
  }
  if (size_ > 2 * index.sampled_at_size || 2 * size_ < index.sampled_at_size) {
    index.sampled_fanout = sample_fanout(index);
    index.sampled_at_size = size_;
  }
  return index.sampled_fanout;
}

double FactTable::sample_fanout(const Index& index) const {
  constexpr std::size_t kSample = 192;
  std::vector<Row> sample;
  for (std::size_t at = 0, stride = rows_.size() / kSample + 1; at < rows_.size(); at += stride) {
    const Row& row = rows_[std::min(at + mix(at, Value::small(0)) % stride, rows_.size() - 1)];
    if (row.is(Moment::now)) sample.push_back(row);
  }
  if (sample.size() < 2) return 1;
  HashIndex trial(pool_, index.chains.paths());
  for (RowId id = 0; id < sample.size(); ++id) trial.insert(id, sample);
  const auto entries = static_cast<double>(trial.entries());
  const auto chains = static_cast<double>(trial.chains());
  if (entries == 0) return 1;
  const double repeats = entries - chains;
  // With few repeats, they are about entries^2 / (2 * keys); with many, the sample has seen most keys.
  const double all_entries = entries * static_cast<double>(size_) / static_cast<double>(sample.size());
  const double keys = repeats > chains ? chains : std::max(chains, entries * entries / (2 * repeats + 1e-9) - repeats);
  return std::max(1.0, all_entries / keys);
}

}  // namespace jertl::store
