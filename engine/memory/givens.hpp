// Gives facts, takes them back and changes them, and remembers for one step which fact became which.
#pragma once

#include <stdexcept>
#include <unordered_map>

#include "engine/memory/schema.hpp"

namespace jertl::engine {

/// A kind cannot take a fact. The caller knows where the fact came from.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Givens {
 public:
  enum class Outcome : std::uint8_t {
    changed,
    held,      // it was given before this step
    repeated,  // it was given earlier in this step
  };

  explicit Givens(Memory& memory) : memory_(memory) {}

  /// `fact` holds the value, the key if there is one, and the origin. With no recency it becomes the newest.
  /// Throws Refusal.
  Outcome give(Relation& relation, Row fact);
  /// Takes back the given fact with this key, or in a kind without keys with this value, if there is one.
  void take_back(Relation& relation, Value value, Value key);
  void take_back(Relation& relation, RowId row);
  /// Makes the given fact in `row` into `fact`, so that it stays the same fact. Throws Refusal.
  Outcome replace(Relation& relation, RowId row, Row fact);
  /// Notes that the fact which has the identity `from` is about to be given under `to`.
  void note_move(Kind& kind, Value from, Value to);

  /// The identity now of the fact that had `identity` when this step began, or none() if it has gone.
  Value fate(Kind& kind, Value identity) const;
  void end_step();

 private:
  using Moves = std::unordered_map<std::uint64_t, Value>;

  static std::uint64_t place(const Kind& kind, Value identity) { return kind.number << 32 | identity.word(); }
  static void check(Relation& relation, bool keyed);

  Memory& memory_;
  Moves went_to_, came_from_;
};

}  // namespace jertl::engine
