// Sorts by a 64-bit order that is mostly a hash. One or two passes over its leading bits leave buckets of a few.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "store/base/big_vector.hpp"

namespace jertl::store::disk {

/// Quick where each item is near its place.
template <class Item, class OrderOf>
void insertion_sort(std::span<Item> items, OrderOf order_of) {
  for (std::size_t end = 1; end < items.size(); ++end) {
    const Item item = items[end];
    std::size_t at = end;
    for (; at > 0 && order_of(item) < order_of(items[at - 1]); --at) items[at] = items[at - 1];
    items[at] = item;
  }
}

/// `spare` is as long as `items`, and is overwritten.
template <class Item, class OrderOf>
void radix_sort(std::span<Item> items, std::span<Item> spare, OrderOf order_of) {
  constexpr std::size_t kFew = 24;
  constexpr int kMostBits = 11;
  if (items.size() <= kFew) return insertion_sort(items, order_of);
  std::uint64_t differing = 0;
  for (const Item& item : items) differing |= order_of(item) ^ order_of(items.front());
  if (differing == 0) return;

  const int width = 64 - std::countl_zero(differing);
  const int bits = std::min({kMostBits, width, 65 - std::countl_zero(std::uint64_t{items.size()})});
  const auto bucket_of = [&](const Item& item) { return (order_of(item) >> (width - bits)) & ((1U << bits) - 1); };
  std::vector<std::size_t> ends(std::size_t{1} << bits);
  for (const Item& item : items) ++ends[bucket_of(item)];
  std::size_t total = 0;
  for (std::size_t& end : ends) total += std::exchange(end, total);
  for (const Item& item : items) spare[ends[bucket_of(item)]++] = item;
  std::ranges::copy(spare, items.begin());

  std::size_t begin = 0;
  for (const std::size_t end : ends) {
    if (end - begin > kFew) radix_sort(items.subspan(begin, end - begin), spare.first(end - begin), order_of);
    begin = end;
  }
  insertion_sort(items, order_of);
}

template <class Item, class OrderOf>
void radix_sort(BigVector<Item>& items, OrderOf order_of) {
  BigVector<Item> spare;
  radix_sort(std::span<Item>(items), std::span(spare.extend(items.size()), items.size()), order_of);
}

}  // namespace jertl::store::disk
