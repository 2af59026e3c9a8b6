// Sorts many values without chasing their parts in every comparison. Each value gets a number that orders it roughly;
// the numbers are sorted, and only the runs that tie are looked at again, by their next element or field.
#include <algorithm>
#include <bit>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <unordered_map>

#include "engine/session/io/print.hpp"
#include "store/base/big_vector.hpp"

namespace jertl::engine {
namespace {

using store::Value;

class ValueSorter {
 public:
  struct Item {
    std::uint64_t rough;  // the order of `part`, with ties
    Value part;           // of `whole`; none() past the end of an array
    Value whole;
  };
  using Items = std::span<Item>;

  explicit ValueSorter(const store::Pool& pool) : pool_(pool) {}

  void sort(Items items) {
    rank_shapes(items);
    for (Item& item : items) {
      item.rough = rough_order(item.whole) | (item.whole.is_object() ? shape_ranks_[pool_.shape_of(item.whole)] : 0);
    }
    for_each_tie(items, [&](Items run) {
      if (run[0].whole.is_array() || run[0].whole.is_object()) {
        sort_by_parts(run, 0);
      } else {
        sort_exactly(run, &Item::whole);
      }
    });
  }

 private:
  static constexpr std::size_t kMostParts = 8;
  static constexpr std::size_t kShortRun = 8;
  static constexpr int kTypeShift = 61;

  void rank_shapes(Items items) {
    std::vector<Value> examples;
    for (const Item& item : items) {
      if (item.whole.is_object() && shape_ranks_.try_emplace(pool_.shape_of(item.whole)).second)
        examples.push_back(item.whole);
    }
    std::ranges::sort(examples, [&](Value left, Value right) { return std::is_lt(pool_.compare(left, right)); });
    for (std::size_t rank = 0; rank < examples.size(); ++rank) shape_ranks_[pool_.shape_of(examples[rank])] = rank;
  }

  /// `items` are arrays, or objects of one shape, that agree in their first `index` parts.
  void sort_by_parts(Items items, std::size_t index) {
    if (items.size() <= kShortRun || index == kMostParts) {
      sort_exactly(items, &Item::whole);
      return;
    }
    for (Item& item : items) {
      item.part = part_of(item.whole, index);
      item.rough = item.part.is_none() ? 0 : rough_order(item.part);
    }
    const auto same_part = [](const Item& left, const Item& right) { return left.part == right.part; };
    for_each_tie(items, [&](Items run) {
      if (!std::ranges::all_of(run, [&](const Item& item) { return same_part(item, run[0]); }))
        sort_exactly(run, &Item::part);
      for_each_run(run, same_part, [&](Items agreeing) { sort_by_parts(agreeing, index + 1); });
    });
  }

  Value part_of(Value whole, std::size_t index) const {
    const std::span<const Value> parts = pool_.elements(whole);
    if (index >= parts.size()) return Value::none();
    return parts[whole.is_array() ? index : pool_.sorted_positions(pool_.shape_of(whole))[index]];
  }

  /// The type in the top three bits, and below it the start of a number or a string. Never 0.
  std::uint64_t rough_order(Value value) const {
    std::uint64_t start = 0;
    const store::Type type = value.is_number() ? store::Type::integer : pool_.type(value);
    if (type == store::Type::integer) {
      const auto bits = std::bit_cast<std::uint64_t>(pool_.as_double(value));
      start = bits >> 63 != 0 ? ~bits : bits | std::uint64_t{1} << 63;
    } else if (type == store::Type::string) {
      int shift = 64;
      for (const unsigned char byte : pool_.text(value).substr(0, sizeof start))
        start |= std::uint64_t{byte} << (shift -= 8);
    } else if (value == Value::boolean(true)) {
      start = ~start;
    }
    return (static_cast<std::uint64_t>(type) + 1) << kTypeShift | start >> (64 - kTypeShift);
  }

  void sort_exactly(Items items, Value Item::*member) const {
    boost::sort::pdqsort(items.begin(), items.end(), [&](const Item& left, const Item& right) {
      return std::is_lt(pool_.compare(left.*member, right.*member));
    });
  }

  template <class Visit>
  static void for_each_tie(Items items, Visit visit) {
    sort_roughly(items);
    for_each_run(
        items, [](const Item& left, const Item& right) { return left.rough == right.rough; }, visit);
  }

  static void sort_roughly(Items items) {
    boost::sort::pdqsort_branchless(items.begin(), items.end(),
                                    [](const Item& left, const Item& right) { return left.rough < right.rough; });
  }

  /// Visits each run of two or more neighbours that are `alike`.
  template <class Alike, class Visit>
  static void for_each_run(Items items, Alike alike, Visit visit) {
    while (!items.empty()) {
      std::size_t size = 1;
      while (size < items.size() && alike(items[0], items[size])) ++size;
      if (size > 1) visit(items.first(size));
      items = items.subspan(size);
    }
  }

  const store::Pool& pool_;
  std::unordered_map<store::Shape, std::uint64_t> shape_ranks_;
};

}  // namespace

void sort_values(const store::Pool& pool, std::span<Value> values) {
  constexpr std::size_t kFewValues = 32;
  // In a plain pool, one set of keys can have several shapes, so shapes have no order.
  if (values.size() <= kFewValues || pool.mode() == store::Pool::Mode::plain) {
    std::ranges::sort(values, [&](Value left, Value right) { return std::is_lt(pool.compare(left, right)); });
    return;
  }
  store::BigVector<ValueSorter::Item> items;
  items.reserve(values.size());
  for (const Value value : values) items.push_back({0, value, value});
  ValueSorter(pool).sort(items);
  std::ranges::transform(items, values.begin(), [](const ValueSorter::Item& item) { return item.whole; });
}

}  // namespace jertl::engine
