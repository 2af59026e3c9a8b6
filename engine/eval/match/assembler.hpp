// Collects the instructions of one program, and works out for how long each splat's failures can be remembered.
#pragma once

#include "engine/eval/match/bytecode.hpp"

namespace jertl::engine {

class Assembler {
 public:
  explicit Assembler(Runtime& runtime);

  Bytecode& code() { return code_; }
  /// The address of the next instruction.
  std::uint32_t here() const { return static_cast<std::uint32_t>(code_.instructions.size()); }
  Instruction& at(std::uint32_t address) { return code_.instructions[address]; }
  std::uint32_t new_cell() { return code_.cells++; }
  /// Gives its address.
  std::uint32_t emit(const Instruction& instruction);

  /// The next instruction settles the value of `slot`, or uses it.
  void note_binding(Slot slot) { bindings_.push_back({slot, here()}); }
  void note_reading(Slot slot);
  /// The address of the latest instruction that settles `slot`, or 0 when the caller does.
  std::uint32_t origin_of(Slot slot) const;
  /// The next instruction is a splat that searches an array which the instruction `origin` settles.
  void note_splat(std::uint32_t origin) { splats_.push_back({here(), origin}); }

  Bytecode finish();

 private:
  struct Binding {
    Slot slot;
    std::uint32_t address;
  };
  struct Splat {
    std::uint32_t address;
    std::uint32_t origin;
  };

  std::uint32_t dependency_of(const Splat& splat) const;
  void add_memos();

  Bytecode code_;
  std::vector<Binding> bindings_;
  std::vector<std::uint32_t> last_readings_;  // by slot
  std::vector<Splat> splats_;
};

}  // namespace jertl::engine
