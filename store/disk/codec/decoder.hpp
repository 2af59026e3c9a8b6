// Turns the bytes that an Encoder wrote back into values.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/disk/codec/bytes.hpp"
#include "store/disk/codec/shape_codes.hpp"

namespace jertl::store::disk {

/// Safe on any bytes, however deeply they nest: it gives a value or throws StoreFault or LimitPassed.
class Decoder {
 public:
  /// The pool must be an interning one.
  explicit Decoder(Pool& pool, KnownShapes known = {})
      : pool_(pool), known_(std::move(known)), known_shapes_(known_.size()) {}

  Value read(ByteReader& in, ByteReader& key_orders);
  Shape known_shape(std::uint64_t number);

 private:
  /// An array or object whose values are being read.
  struct Open {
    std::size_t end;  // the size of `values_` once all are there
    std::size_t count;
    bool is_object;
    Shape shape;
  };

  void follow_pool();
  void read_part(ByteReader& in, ByteReader& key_orders);
  void open(Open container, const ByteReader& in);
  void close();
  Value read_simple(std::uint64_t number, ByteReader& in);
  Value string_of(Bytes text);
  Shape read_shape(std::uint64_t count, Bytes names, ByteReader& key_orders);
  Shape make_shape(Bytes names);

  Pool& pool_;
  KnownShapes known_;
  std::vector<std::optional<Shape>> known_shapes_;
  std::map<std::string, Shape, std::less<>> shapes_;
  std::uint32_t generation_ = 0;
  std::vector<Open> open_;
  std::vector<Value> values_;
  std::vector<Value> arranged_;
  std::vector<std::uint64_t> positions_;
};

}  // namespace jertl::store::disk
