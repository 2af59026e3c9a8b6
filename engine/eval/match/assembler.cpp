// Whether all that follows a splat fails depends on where the splat ends, on its array, and on the earlier variables
// that are read later. While the last two stand, a place that has failed need not be tried again.
#include "engine/eval/match/assembler.hpp"

#include <algorithm>

namespace jertl::engine {

Assembler::Assembler(Runtime& runtime) {
  constexpr std::size_t kUsualLength = 8;
  code_.runtime = &runtime;
  code_.instructions.reserve(kUsualLength);
}

std::uint32_t Assembler::emit(const Instruction& instruction) {
  code_.instructions.push_back(instruction);
  return here() - 1;
}

void Assembler::note_reading(Slot slot) {
  const std::size_t index = lang::index_of(slot);
  if (last_readings_.size() <= index) last_readings_.resize(index + 1);
  last_readings_[index] = here();
}

std::uint32_t Assembler::origin_of(Slot slot) const {
  const auto binding = std::ranges::find(bindings_.rbegin(), bindings_.rend(), slot, &Binding::slot);
  return binding == bindings_.rend() ? 0 : binding->address;
}

std::uint32_t Assembler::dependency_of(const Splat& splat) const {
  std::uint32_t latest = splat.origin;
  for (const Binding& binding : bindings_) {
    if (binding.address > splat.address) break;
    const std::size_t index = lang::index_of(binding.slot);
    if (index < last_readings_.size() && last_readings_[index] >= splat.address) {
      latest = std::max(latest, binding.address);
    }
  }
  return latest;
}

void Assembler::add_memos() {
  std::uint32_t last_snapshot = 0;
  auto splat = splats_.begin();
  for (std::uint32_t address = 0; splat != splats_.end(); ++address) {
    if (at(address).opcode == Opcode::choose) last_snapshot = address;
    if (address != splat->address) continue;
    const std::uint32_t depends_on = dependency_of(*splat++);
    if (depends_on < last_snapshot) {  // else the splat is never opened twice under one memo
      at(address).memo = new_cell();
      code_.memos.push_back({at(address).memo, depends_on});
    }
    last_snapshot = address;
  }
  std::ranges::sort(code_.memos, std::greater{}, &Memo::depends_on);
}

Bytecode Assembler::finish() {
  emit({.opcode = Opcode::yield_bindings});
  add_memos();
  code_.cells += code_.places;
  return std::move(code_);
}

}  // namespace jertl::engine
