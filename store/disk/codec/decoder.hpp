// Turns the bytes that an Encoder wrote back into values.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/disk/codec/chunk.hpp"
#include "store/disk/codec/shape_codes.hpp"

namespace jertl::store::disk {

/// Safe on any bytes, however deeply they nest: it gives a value or throws StoreFault or LimitPassed.
class Decoder {
 public:
  using ChunkSource = std::function<Chunk(const Digest&)>;

  /// The pool must be an interning one.
  explicit Decoder(Pool& pool, KnownShapes known = {}, ChunkSource chunks = {})
      : pool_(pool), known_(std::move(known)), known_shapes_(known_.size()), chunk_source_(std::move(chunks)) {}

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

  /// A chunk whose value is being read.
  struct OpenChunk {
    Digest digest;
    ByteReader in, key_orders;
    std::size_t depth;  // the size of `open_` around it
    std::size_t end;
  };

  void follow_pool();
  void open_chunk(ByteReader& in);
  void close_finished();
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
  ChunkSource chunk_source_;
  std::map<Digest, Value> chunk_values_;
  std::deque<OpenChunk> open_chunks_;
  std::map<std::string, Shape, std::less<>> shapes_;
  std::uint32_t generation_ = 0;
  std::vector<Open> open_;
  std::vector<Value> values_;
  std::vector<Value> arranged_;
  std::vector<std::uint64_t> positions_;
};

}  // namespace jertl::store::disk
