// An array earns an index by being scanned a few times over, so one that is searched once never pays for it.
#include "engine/eval/match/array_indexes.hpp"

#include <algorithm>
#include <bit>

namespace jertl::engine {
namespace {

constexpr std::size_t kShortestIndexed = 64;
constexpr std::size_t kScansBeforeIndex = 8;
constexpr std::size_t kMostIndexes = 4096;

}  // namespace

Value ArrayIndexes::part_of(Value element, Value key) const {
  if (key.is_none()) return element;
  return element.is_object() ? pool_.field(element, key) : Value::none();
}

/// The same values have one digest. So have an integer and the equal float, which `in` relies on.
std::uint64_t ArrayIndexes::digest_of(Value value) const {
  if (value.is_number()) return std::bit_cast<std::uint64_t>(pool_.as_double(value) + 0.0);
  if (pool_.mode() == Pool::Mode::interning || !(value.is_array() || value.is_object())) return value.word();
  std::uint64_t digest = 0;
  for (const Value part : pool_.elements(value)) {
    digest += store::mix(part.is_array() || part.is_object() ? 0 : digest_of(part), Value::none());
  }
  return digest;
}

std::uint32_t ArrayIndexes::scan(std::span<const Value> elements, Value key, std::uint64_t digest,
                                 std::uint32_t start) {
  std::uint32_t position = start;
  while (position < elements.size() && digest_of(part_of(elements[position], key)) != digest) ++position;
  budget_.tick(position - start);
  return position;
}

ArrayIndexes::Index& ArrayIndexes::index_of(Value array, Value key) {
  if (generation_ != pool_.generation() || indexes_.size() > kMostIndexes) {
    indexes_.clear();
    generation_ = pool_.generation();
  }
  return indexes_[{array.word(), key.word()}];
}

void ArrayIndexes::build(Index& index, std::span<const Value> elements, Value key) {
  budget_.reserve(elements.size() * sizeof(index.entries.front()));
  budget_.tick(elements.size());
  index.entries.reserve(elements.size());
  for (std::uint32_t position = 0; position < elements.size(); ++position) {
    index.entries.emplace_back(digest_of(part_of(elements[position], key)), position);
  }
  std::ranges::sort(index.entries);
  index.built = true;
}

std::uint32_t ArrayIndexes::find(Value array, Value key, Value wanted, std::uint32_t start) {
  const auto elements = pool_.elements(array);
  const std::uint64_t digest = digest_of(wanted);
  if (elements.size() < kShortestIndexed) return scan(elements, key, digest, start);

  Index& index = index_of(array, key);
  if (index.scanned < kScansBeforeIndex * elements.size()) {
    const std::uint32_t position = scan(elements, key, digest, start);
    index.scanned += position - start;
    return position;
  }
  if (!index.built) build(index, elements, key);
  const auto entry = std::ranges::lower_bound(index.entries, std::pair(digest, start));
  const bool found = entry != index.entries.end() && entry->first == digest;
  return found ? entry->second : static_cast<std::uint32_t>(elements.size());
}

}  // namespace jertl::engine
