#include "engine/join/plan/index_search.hpp"

#include <algorithm>

#include "engine/join/plan/plan.hpp"

namespace jertl::engine {
namespace {

// The groups of the rows whose columns are Finding::error and Finding::unknown.
constexpr std::array<Value, 1> kErring{};
constexpr std::array<Value, 2> kUnplaced{};

}  // namespace

IndexSearch::IndexSearch(Context& context, FactTable& rows, const AccessPath& access, const Bound& bound,
                         const Site& site)
    : context_(&context), rows_(&rows), group_(access.keys.size()) {
  for (const Conjunct* gate : access.gates) gates_.emplace_back(*gate->formula, bound, site);
  const auto add_column = [&](const Term& term, const char* lead) {
    name_ += (name_.empty() ? "" : ", ") + (lead + columns_.emplace_back(term, bound.size(), site).name());
  };
  std::vector<Path> paths;
  for (const Term* term : access.keys) {
    if (term->operand_parts != Parts::whole) {
      with_parts_ = keys_.size();
      parts_ = term->operand_parts;
    }
    keys_.emplace_back(*term, bound, site);
    paths.push_back(term->path);
    add_column(*term, "");
  }
  if (access.is_hashed()) {
    hashed_ = &rows.index(paths);
    return;
  }
  if (access.low != nullptr) low_.emplace(*access.low, bound, site);
  if (access.high != nullptr) high_.emplace(*access.high, bound, site);
  if (access.is_ranged()) add_column(access.range(), "a range of ");
  range_branches_ = access.is_ranged() && access.range().branches_out();
  if (range_branches_ && std::ranges::any_of(access.keys, &Term::branches_out))
    elements_ = access.range().path.split_at_element().first;
  if (access.far_end != nullptr) {
    far_end_.emplace(*access.far_end, bound, site);
    add_column(*access.far_end, "reaching to ");
  }
  std::shared_ptr<store::OrderedIndex>& shared = context.indexes[{&rows, name_}].ordered;
  if (!shared) shared = std::make_shared<store::OrderedIndex>(context.pool);
  ordered_ = shared;
  filed_.resize(columns_.size());
}

void IndexSearch::file(RowId row) {
  if (!elements_) return file(row, Value::none());
  found_.clear();
  store::values_at(context_->pool, *elements_, (*rows_)[row].value, (*rows_)[row].key, found_);
  for (const Value element : found_) file(row, element);
}

void IndexSearch::file(RowId row, Value element) {
  context_->budget.tick(4);
  Finding worst = Finding::found;
  for (std::size_t at = 0; at < columns_.size(); ++at) {
    filed_[at].clear();
    const Finding finding = columns_[at].read((*rows_)[row], filed_[at], element);
    if (at >= keys_.size()) std::erase(filed_[at], Value::null());
    if (filed_[at].empty() && finding <= Finding::nothing) return;
    worst = std::max(worst, finding);
  }
  if (worst == Finding::unknown) return ordered_->add(row, kUnplaced, Value::null());
  if (worst == Finding::error) ordered_->add(row, kErring, Value::null());
  if (std::ranges::any_of(filed_, &std::vector<Value>::empty)) return;

  std::array<Value, FactStep::kMostKeys + 2> entry;
  entry[keys_.size()] = Value::null();
  std::ranges::transform(filed_, entry.begin(), [](const auto& values) { return values.front(); });
  const auto longest = std::ranges::max_element(filed_, {}, &std::vector<Value>::size);
  for (const Value value : *longest) {
    entry[longest - filed_.begin()] = value;
    ordered_->add(row, std::span(entry).first(keys_.size()), entry[keys_.size()], entry[keys_.size() + 1]);
  }
}

Finding IndexSearch::prepare(Frame frame) {
  for (const Operand& gate : gates_) {
    const Value open = gate(frame);
    if (open.is_none()) return Finding::error;
    if (!context_->pool.truthy(open)) return Finding::nothing;
  }
  if (ordered_) rows_->update(ordered_, [this](RowId row) { file(row); });
  const Finding keys = find_keys(frame);
  return keys == Finding::found ? find_range(frame) : keys;
}

Finding IndexSearch::find_keys(Frame frame) {
  choices_.clear();
  for (std::size_t at = 0; at < keys_.size(); ++at) {
    const Value value = keys_[at](frame);
    if (value.is_none()) return Finding::error;
    if (has_several_keys() && at == with_parts_) {
      const Finding finding = add_parts(context_->pool, value, parts_, choices_, rows_->complete());
      if (finding != Finding::found) return finding;
      const auto misses = [&](Value choice) { return keys_[at].misses_facts(choice); };
      if (std::ranges::any_of(choices_, misses)) return Finding::unknown;
    } else {
      if (keys_[at].misses_facts(value)) return Finding::unknown;
      group_[at] = store::index_key(context_->pool, value);
    }
  }
  return Finding::found;
}

Finding IndexSearch::find_range(Frame frame) {
  Finding worst = Finding::found;
  const auto end_of = [&](const std::optional<Limit>& limit, bool is_high) {
    if (!limit) return store::KeyRange::End{};
    const Limit::Place place = (*limit)(frame);
    worst = std::max(worst, place.finding);
    return place.moved(is_high, 1);
  };
  query_ = {.range = {end_of(low_, false), end_of(high_, true), low_ && low_->is_prefix()},
            .far_ends = {end_of(far_end_, false)},
            .descending = !low_};
  return worst;
}

bool IndexSearch::for_each_stray(Visit visit) {
  if (!ordered_) return true;
  RowId example = has_several_keys() ? store::kNoRow : ordered_->misfit(group_, query_.range);
  ordered_->for_each(kErring, {}, [&](RowId row, Value) {
    example = row;
    return false;
  });
  return (example == store::kNoRow || visit(example)) &&
         ordered_->for_each(kUnplaced, {}, [&](RowId row, Value) { return visit(row); });
}

bool IndexSearch::for_each(Visit visit) {
  const auto visit_entry = [&](RowId row, Value key) {
    visited_key_ = key;
    return visit(row);
  };
  const auto search = [&] {
    if (ordered_) return ordered_->for_each(group_, query_, visit_entry);
    constexpr std::uint8_t kEither = Row::kBefore | Row::kNow;
    return group_.empty() ? rows_->for_each(kEither, visit) : rows_->for_each_at(*hashed_, group_, kEither, visit);
  };
  if (!has_several_keys()) return search();
  return std::ranges::all_of(choices_, [&](Value choice) {
    context_->budget.tick();
    group_[with_parts_] = choice;
    return search();
  });
}

}  // namespace jertl::engine
