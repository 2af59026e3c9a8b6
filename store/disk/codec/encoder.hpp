// Turns values into bytes that depend only on the value and the known shapes, so the same value has the same bytes.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <unordered_map>
#include <vector>

#include "store/base/budget.hpp"
#include "store/disk/codec/chunk.hpp"
#include "store/disk/codec/shape_codes.hpp"

namespace jertl::store::disk {

/// It only reads the pool, so each of several threads may have an encoder of its own. A value that shares its parts
/// can be far larger in bytes than in the pool, so each call may throw LimitPassed.
class Encoder {
 public:
  Encoder(const Pool& pool, const Budget& budget, KnownShapes known = {}, bool makes_chunks = false)
      : pool_(pool), budget_(budget), known_(std::move(known)), makes_chunks_(makes_chunks) {}
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder() = default;

  /// Objects are written with sorted keys. The order in which they print is no part of the value, and is appended to
  /// `key_orders` if that is given.
  void write(Value value, ByteWriter& out, ByteWriter* key_orders = nullptr);
  /// The stable hash of the bytes of Pool::normal(value), written with no known shapes and no chunks.
  std::uint64_t normal_hash(Value value);

  /// Those whose digests the last write() put in its output.
  std::span<const Digest> named_chunks() const { return named_; }
  /// Hears of each chunk at least once, after it has heard of those that it names.
  std::function<void(const Digest&, Chunk, std::span<const Digest> inner)> on_chunk;

 private:
  struct Spelling {
    Shape shape;
    ShapeCode code;
    std::size_t known;  // its place among the known shapes, or their number
  };
  struct Target {
    ByteWriter& out;
    ByteWriter* key_orders;
    bool normal;
    std::size_t next_check;
  };

  void write_any(Value value, Target& target);
  void write_in_place(Value value, Target& target);
  void write_or_name(Value value, Target& target);
  void write_compound(Value value, Target& target);
  void write_object(Value object, Target& target);
  void check_size(Target& target) const;
  const Spelling& spelling_of(Shape shape);
  Target target_for(ByteWriter& out, ByteWriter* key_orders, bool normal);

  const Pool& pool_;
  const Budget& budget_;
  KnownShapes known_;
  bool makes_chunks_;
  // Both by the words of long values, so that one that many facts hold is read once.
  std::unordered_map<std::uint32_t, Digest> digests_;
  std::unordered_map<std::uint32_t, std::uint64_t> normal_hashes_;
  std::vector<Digest> named_;
  std::unordered_map<Shape, Spelling> spellings_;
  std::array<const Spelling*, 32> recent_{};  // by the shape's low bits
  std::uint32_t generation_ = 0;
  ByteWriter scratch_, unwanted_orders_;
};

}  // namespace jertl::store::disk
