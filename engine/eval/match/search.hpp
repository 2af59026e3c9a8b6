// The matcher VM: a compiled pattern, and one run of it over a value.
#pragma once

#include "engine/eval/buffer.hpp"
#include "engine/eval/evaluator.hpp"
#include "engine/eval/match/bytecode.hpp"

namespace jertl::engine {

/// What a pattern is compiled for.
enum class Purpose {
  condition,   // an error in a guard is tolerated, and fails that match
  conclusion,  // an error in a guard throws RunFault
  debugging,   // a condition, with every step spelled out and none skipped
};

/// Movable. Its constants are pinned in the runtime's pool.
class Program {
 public:
  /// Compiles `pattern` for the slots in `bound`, and marks there the slots that it binds.
  /// With `places`, each match also sets that slot to the array of the indexes at which its splats ended, leaving out
  /// those that stand last in their array. That tells apart two matches of equal elements.
  Program(const lang::Pattern& pattern, Bound& bound, const Site& site, std::optional<Slot> places = {});
  Program(const lang::Pattern& pattern, Bound& bound, const Site& site, Purpose purpose);
  /// Conditions that read no facts, run from left to right. The subject of their search is the `@` around them.
  Program(const lang::Conditions& conditions, Bound& bound, const Site& site);

  const Bytecode& code() const { return code_; }

 private:
  Bytecode code_;
};

/// Hears of each step of a search.
class Tracer {
 public:
  virtual ~Tracer() = default;
  /// The instruction has run, and has left this focus.
  virtual void stepped(std::uint32_t address, Value focus, bool held) = 0;
  /// The search has gone back to the snapshot of this instruction. A splat has widened to `width` elements.
  virtual void resumed(std::uint32_t address, std::size_t width) = 0;
};

/// Finds the matches one by one, in order, writing their bindings into the frame. It allocates nothing for itself,
/// unless the pattern is very large. Any number of searches may run one program at once.
class Search {
 public:
  Search(const Program& program, Value subject, Frame frame) : Search(program.code(), subject, frame) {}

  /// Moves to the next match. An error in a guard is tolerated and fails that match.
  bool next() { return (!started_ || snapshot_ != kNowhere) && resume(); }
  bool next(Tracer& tracer);

 private:
  /// An open array or object, the end of a splat, a snapshot, or a memo.
  struct Cell {
    const Value* at;
    std::uint32_t left;  // elements from `at` to the array's end; an object's shape; the focus of a `|`
    std::uint32_t link;  // an array's or object's word; for a snapshot, the address of the one before
  };
  class Machine;

  Search(const Bytecode& code, Value subject, Frame frame)
      : code_(&code), frame_(frame), subject_(subject), cells_(code.cells) {}

  bool resume();

  const Bytecode* code_;
  Frame frame_;
  Value subject_;
  std::uint32_t snapshot_ = kNowhere;  // the address of the latest
  std::uint32_t yields_ = 0;
  bool started_ = false;
  Buffer<Cell, 16> cells_;
};

}  // namespace jertl::engine
