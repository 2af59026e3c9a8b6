// Finds the parts of groups, and cuts groups into parts.
#include "engine/persist/groups.hpp"

#include "store/disk/damage.hpp"

#include <algorithm>
#include <bit>

namespace jertl::engine {

store::Columns stored_columns(const disk::StoredTable& table) {
  store::Columns columns = store::column_bit(0);
  for (unsigned column = 1; column < table.width(); ++column) {
    if (table.groups_of(column) != disk::CollectionId::none) columns |= store::column_bit(column);
  }
  return columns;
}

void GroupedBy::for_each_tuple(Value key, std::span<const Value> members, store::TupleVisitor visit) const {
  disk::require_sound(width <= store::kMostColumns && members.size() % member_width() == 0, "a record is malformed");
  store::ValueTuple tuple;
  for (; !members.empty(); members = members.subspan(member_width())) {
    for (unsigned at = 0; at < width; ++at) tuple[at] = at == column ? key : members[at < column ? at : at - 1];
    visit(tuple.data());
  }
}

// The parts of two groups are mingled if their keys have the same hash.
void read_groups(disk::Snapshot& snapshot, disk::CollectionId id, GroupVisitor visit) {
  std::vector<disk::Record> parts;
  const auto visit_all = [&] {
    if (parts.size() > 1) std::ranges::stable_sort(parts, {}, &disk::Record::identity);
    for (auto first = parts.begin(); first != parts.end();) {
      const auto end = std::ranges::upper_bound(first, parts.end(), first->identity, {}, &disk::Record::identity);
      visit({std::exchange(first, end), end});
    }
    parts.clear();
  };
  disk::read_all(snapshot, {id, disk::Layout::identified}, [&](const disk::Record& part) {
    if (!parts.empty() && high_half(parts.back().order) != high_half(part.order)) visit_all();
    parts.push_back(part);
  });
  visit_all();
}

void read_parts(disk::Snapshot& snapshot, disk::CollectionId id, const Address& key, std::uint32_t hash,
                store::FunctionRef<bool(const disk::Record&)> visit) {
  disk::read_range(snapshot, {id, disk::Layout::identified}, (key.order & ~kLowHalf) | hash, key.order | kLowHalf,
                   [&](const disk::Record& part) { return part.identity != key.identity || visit(part); });
}

void ValueCodes::assign(disk::Encoder& encoder, std::span<const Value> values) {
  constexpr std::size_t kSpareBytes = 64;
  text_.clear();
  codes_.clear();
  codes_.reserve(values.size());
  disk::ByteWriter orders;
  orders.reserve(kSpareBytes);
  for (const Value value : values) {
    const std::size_t start = text_.size();
    orders.clear();
    encoder.write(value, text_, &orders);
    const disk::Bytes written = text_.bytes().substr(start);
    codes_.push_back({start, static_cast<std::uint32_t>(written.size()), static_cast<std::uint32_t>(orders.size()),
                      high_half(disk::stable_hash(written))});
    text_.raw(orders.bytes());
  }
}

void PartWriter::put(const ValueCodes& codes, store::Id key, std::span<const store::Id> members, std::uint32_t bound,
                     disk::RecordBatch& batch) {
  constexpr std::size_t kPartBytes = 1536;
  const auto hash_at = [&](std::size_t first) {
    std::uint32_t hash = 0;
    for (std::size_t at = first; at < first + member_width_; ++at) hash = fold_hash(hash, codes.hash(members[at]));
    return hash;
  };
  std::size_t bytes = 0;
  for (const store::Id id : members) bytes += codes.bytes(id).size();
  // Each part repeats the key.
  const std::size_t wanted = bytes / std::max(kPartBytes, codes.bytes(key).size()) + 1;
  if (wanted == 1) return put_part(codes, key, members, bound, batch);

  std::uint32_t least = bound;
  for (std::size_t at = 0; at < members.size(); at += member_width_) least = std::min(least, hash_at(at));
  const std::uint64_t range = std::uint64_t{bound} - least + 1;
  const auto shift = std::bit_width(std::max<std::uint64_t>(range / wanted, 1)) - 1;
  shares_.resize(((range - 1) >> shift) + 1);
  for (std::size_t first = 0; first < members.size(); first += member_width_) {
    std::vector<store::Id>& share = shares_[(hash_at(first) - least) >> shift];
    for (std::size_t at = first; at < first + member_width_; ++at) share.push_back(members[at]);
  }
  for (std::uint64_t share = 0; share < shares_.size(); ++share) {
    const std::uint64_t last = std::min<std::uint64_t>(least + ((share + 1) << shift) - 1, bound);
    put_part(codes, key, shares_[share], static_cast<std::uint32_t>(last), batch);
    shares_[share].clear();
  }
}

void PartWriter::put_part(const ValueCodes& codes, store::Id key, std::span<const store::Id> members,
                          std::uint32_t bound, disk::RecordBatch& batch) {
  if (members.empty()) return;
  key_orders_.clear();
  key_orders_.raw(codes.key_orders(key));
  for (const store::Id member : members) {
    if (!codes.key_orders(member).empty()) key_orders_.raw(codes.key_orders(member));
  }
  payload_.clear();
  payload_.counted(key_orders_.bytes());
  for (const store::Id member : members) payload_.raw(codes.bytes(member));
  batch.put(std::uint64_t{codes.hash(key)} << 32 | bound, codes.bytes(key), payload_.bytes());
}

}  // namespace jertl::engine
