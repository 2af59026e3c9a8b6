// The records of a stored block, as if its checksum had passed: each is refused, or gives values that encode and
// decode to themselves.
#include "engine/persist/records.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace jertl::fuzzing {
namespace {

namespace disk = store::disk;
using store::Value;

void check_value(store::Pool& pool, Value value) {
  if (value.is_none()) return;
  disk::ByteWriter bytes;
  disk::ByteWriter key_orders;
  disk::Encoder(pool, store::Budget()).write(value, bytes, &key_orders);
  disk::ByteReader in(bytes.bytes());
  disk::ByteReader orders_in(key_orders.bytes());
  expect(disk::Decoder(pool).read(in, orders_in) == value && in.done(), "a value decodes to itself");
}

template <class Read>
void unless_refused(Read read) {
  try {
    read();
  } catch (const store::StoreFault&) {
    return;
  } catch (const store::LimitPassed&) {
    return;
  }
}

}  // namespace

void fuzz(const std::string& input) {
  store::Pool pool;
  const Value key = pool.string("key");
  const disk::StoredTable table{.shapes = {disk::code_of(pool, pool.shape({&key, 1}))}};
  disk::Snapshot empty;
  engine::RecordReader reader(pool, table, [&]() -> disk::Snapshot& { return empty; });
  std::vector<Value> values;
  unless_refused([&] {
    for (disk::ByteReader in(input); !in.done();) {
      const disk::Record record = disk::read_record(disk::Layout::identified, in);
      unless_refused([&] { values.push_back(reader.row(record).value); });
      unless_refused([&] { engine::decode_path(pool, record.identity); });
      unless_refused([&] {
        std::vector<Value> members;
        values.push_back(reader.part(record, members));
        values.insert(values.end(), members.begin(), members.end());
      });
    }
  });
  for (const Value value : values) check_value(pool, value);
}

}  // namespace jertl::fuzzing
