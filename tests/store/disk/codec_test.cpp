// Values survive the trip through bytes, and no bytes can hurt the decoder.
#include <catch2/catch.hpp>
#include <random>
#include <string>

#include "store/disk/codec/decoder.hpp"
#include "store/disk/codec/encoder.hpp"
#include "store/formats/json/json_stream.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::store::disk {
namespace {

Value value_from(Pool& pool, const std::string& json) {
  Budget budget;
  return parse_json(json, "test", 1, pool, budget);
}

/// The value's bytes and its key orders, from a pool that has seen nothing else.
std::pair<std::string, std::string> bytes_of(const std::string& json) {
  Pool pool;
  ByteWriter out;
  ByteWriter key_orders;
  Encoder(pool, Budget()).write(value_from(pool, json), out, &key_orders);
  return {std::string(out.bytes()), std::string(key_orders.bytes())};
}

Value decode_into(Pool& pool, const std::pair<std::string, std::string>& bytes) {
  ByteReader in(bytes.first);
  ByteReader key_orders(bytes.second);
  return Decoder(pool).read(in, key_orders);
}

std::uint64_t index_hash_of(const std::string& json) {
  Pool pool;
  return Encoder(pool, Budget()).normal_hash(value_from(pool, json));
}

const std::string kNestedSample = R"({"z":[1,-2,{"b":null,"a":"é"}],"m":{},"a":{"y":2.5,"x":[[],true]}})";

}  // namespace

TEST_CASE("A value decodes to the same text in another pool, its keys in their order") {
  const std::string json = GENERATE(as<std::string>(), "null", "true", "false", "0", "30", "31", "-1", "-32",
                                    "-9223372036854775808", "18446744073709551615", "4.0", "1e-05", R"("")",
                                    "\"" + std::string(300, 'x') + "\"", "[]", "{}", R"({"":1})", kNestedSample);
  Pool pool;
  CHECK(to_json(pool, decode_into(pool, bytes_of(json))) == json);
}

TEST_CASE("A value's bytes do not depend on the order of its keys, and do on its types") {
  CHECK(bytes_of(R"({"a":1,"b":{"c":2,"d":3}})").first == bytes_of(R"({"b":{"d":3,"c":2},"a":1})").first);
  CHECK(bytes_of("-0.0").first == bytes_of("0.0").first);
  CHECK(bytes_of("4").first != bytes_of("4.0").first);
  CHECK(bytes_of("[[1],2]").first != bytes_of("[[1,2]]").first);
}

TEST_CASE("A pool that has met the keys in another order still gets each value under its key") {
  Pool pool;
  const Value expected = value_from(pool, R"({"a":1,"c":3,"b":2})");
  CHECK(decode_into(pool, bytes_of(R"({"b":2,"a":1,"c":3})")) == expected);
}

TEST_CASE("Numbers of equal magnitude have one index hash, at every depth") {
  CHECK(index_hash_of(R"([4.0,{"a":-0.0},1e19])") == index_hash_of(R"([4,{"a":0},10000000000000000000])"));
  CHECK(index_hash_of("4.5") != index_hash_of("4"));
}

TEST_CASE("The encoding is the one that the format describes") {
  using namespace std::string_literals;
  CHECK(bytes_of(R"({"b":[40,-1],"a":"x"})") ==
        std::pair("\xA2\x04\x01"s + "a\x01" + "b\x61x\x82\x3F\x28\x40", "\2\1"s));
  CHECK(stable_hash("") == 0x2D06800538D394C2);
}

TEST_CASE("An object of a known shape is written without its keys, which still print in their order") {
  const std::string json = R"([{"z":1,"a":{"y":2,"b":3}},{"z":4,"a":5}])";
  Pool pool;
  const Value value = value_from(pool, json);
  KnownShapes known = commonest_shapes(pool, std::array{value});
  REQUIRE(known.size() == 2);
  known.pop_back();
  const Budget budget;
  Encoder encoder(pool, budget, known);
  ByteWriter out;
  ByteWriter orders;
  encoder.write(value, out, &orders);
  CHECK(out.bytes() == "\x82\xC0\xA2\x04\1b\1y\x23\x22\x21\xC0\x25\x24");
  CHECK(encoder.normal_hash(value) == index_hash_of(json));

  Pool other;
  ByteReader in(out.bytes());
  ByteReader key_orders(orders.bytes());
  CHECK(to_json(other, Decoder(other, known).read(in, key_orders)) == json);
}

TEST_CASE("Garbled bytes decode to a value or are refused") {
  std::mt19937 random(1);
  const auto sound = bytes_of(kNestedSample);
  int refused = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    auto bytes = sound;
    std::string& part = trial % 4 == 0 ? bytes.second : bytes.first;
    part[random() % part.size()] = static_cast<char>(random());
    if (trial % 3 == 0) part.resize(random() % part.size());
    Pool pool;
    try {
      const Value value = decode_into(pool, bytes);
      REQUIRE(value_from(pool, to_json(pool, value)) == value);
    } catch (const StoreFault&) {
      ++refused;
    }
  }
  CHECK(refused > 2500);
}

TEST_CASE("A million open arrays in a record pass the limit and not the stack") {
  Pool pool;
  CHECK_THROWS_AS(decode_into(pool, {std::string(1'000'000, '\x81') + '\0', ""}), LimitPassed);
}

}  // namespace jertl::store::disk
