// The payloads of rows and of parts end alike: the key orders of the identity and of the values, and then those values.
#include "engine/persist/records.hpp"

#include <utility>

namespace jertl::engine {
namespace {

enum StoredRowFlag : std::uint8_t { kIsGiven = 1, kHasKey = 2, kHasOrigin = 4 };

constexpr std::string_view kMalformedRecord = "a record is malformed";

}  // namespace

Address RecordWriter::address_of(Value identity) {
  identity_.clear();
  key_orders_.clear();
  encoder_.write(identity, identity_, &key_orders_);
  return {disk::stable_hash(identity_.bytes()), identity_.bytes()};
}

std::span<const std::uint64_t> RecordWriter::entries(const Path& path, const Row& row, std::uint64_t row_order) {
  found_.clear();
  entries_.clear();
  store::values_at(pool_, path, row.value, row.key, found_);
  for (const Value key : found_) entries_.push_back(first_entry(key) | high_half(row_order));
  return entries_;
}

disk::Record RecordWriter::record_of(const Row& row) {
  const Address address = address_of(row.identity());
  values_.clear();
  payload_.clear();
  if (!row.key.is_none()) encoder_.write(row.value, values_, &key_orders_);
  if (!row.origin.is_none()) encoder_.write(row.origin, values_, &key_orders_);
  payload_.byte((row.is_given() ? kIsGiven : 0) | (row.key.is_none() ? 0 : kHasKey) |
                (row.origin.is_none() ? 0 : kHasOrigin));
  payload_.varint(row.supports);
  payload_.varint(row.recency);
  payload_.counted(key_orders_.bytes());
  payload_.raw(values_.bytes());
  return {address.order, address.identity, payload_.bytes()};
}

void count_chunks(disk::ChunkCounts& counts, const Row& row, int change) {
  for (const Value value : {row.value, row.key, row.origin}) counts.count(value, change);
}

RecordReader::RecordReader(Pool& pool, const disk::StoredTable& table, std::function<disk::Snapshot&()> snapshot)
    : decoder_(pool, table.shapes, [&table, snapshot = std::move(snapshot)](const disk::Digest& digest) {
        disk::require_sound(table.has_chunks, kMalformedRecord);
        return disk::read_chunk(snapshot(), table.chunks, digest);
      }) {}

Row RecordReader::row(const disk::Record& record) {
  disk::ByteReader identity(record.identity);
  disk::ByteReader in(record.payload);
  const std::uint8_t flags = in.byte();
  const std::uint64_t supports = in.varint();
  const std::uint64_t recency = in.varint();
  disk::ByteReader key_orders(in.counted());

  Row row{.value = decoder_.read(identity, key_orders), .supports = static_cast<std::uint32_t>(supports)};
  row.recency = recency;
  row.set(Row::kGivenNow, (flags & kIsGiven) != 0);
  if ((flags & kHasKey) != 0) row.key = std::exchange(row.value, decoder_.read(in, key_orders));
  if ((flags & kHasOrigin) != 0) row.origin = decoder_.read(in, key_orders);
  disk::require_sound(identity.done() && in.done() && row.supports == supports && row.recency == recency,
                      kMalformedRecord);
  return row;
}

Value RecordReader::part(const disk::Record& record, std::vector<Value>& members) {
  disk::ByteReader identity(record.identity);
  disk::ByteReader in(record.payload);
  disk::ByteReader key_orders(in.counted());
  const Value key = decoder_.read(identity, key_orders);
  while (!in.done()) members.push_back(decoder_.read(in, key_orders));
  return key;
}

Value path_to_value(Pool& pool, const Path& path) {
  std::vector<Value> parts{Value::boolean(path.of_key)};
  for (const Path::Step& step : path.steps) {
    parts.push_back(step.move == Path::Step::Move::each ? Value::null() : step.operand);
  }
  return pool.array(parts);
}

std::optional<Path> path_from_value(const Pool& pool, Value value) {
  if (!value.is_array() || pool.elements(value).empty()) return std::nullopt;
  const auto parts = pool.elements(value);
  if (pool.type(parts.front()) != store::Type::boolean) return std::nullopt;
  Path path{.of_key = parts.front() == Value::boolean(true)};
  for (const Value part : parts.subspan(1)) {
    if (part.is_null()) {
      path.steps.push_back({Path::Step::Move::each, Value::none()});
    } else if (part.is_string() || part.is_small()) {
      path.steps.push_back({part.is_string() ? Path::Step::Move::field : Path::Step::Move::element, part});
    } else {
      return std::nullopt;
    }
  }
  return path;
}

std::string encode_path(Pool& pool, const store::Budget& budget, const Path& path) {
  disk::ByteWriter out;
  disk::Encoder(pool, budget).write(path_to_value(pool, path), out);
  return std::string(out.bytes());
}

Path decode_path(Pool& pool, disk::Bytes bytes) {
  const Pool::Pinning pinning(pool);
  disk::ByteReader in(bytes);
  disk::ByteReader no_key_orders({});
  const std::optional<Path> path = path_from_value(pool, disk::Decoder(pool).read(in, no_key_orders));
  if (!path) disk::throw_damaged(kMalformedRecord);
  return *path;
}

}  // namespace jertl::engine
