// Compiles array patterns. The length is tested first, and each splat leaves room for the elements after it, so no
// later instruction can run off the end.
#include <algorithm>

#include "engine/eval/match/compiler.hpp"

namespace jertl::engine {
namespace {

bool is_splat_pattern(const lang::Pattern& pattern) { return std::holds_alternative<lang::Splat>(pattern.node); }

}  // namespace

void PatternCompiler::add_array(const lang::ArrayPattern& array, Span span, std::uint32_t origin) {
  const std::vector<lang::Pattern>& elements = array.elements;
  const auto splats = static_cast<std::uint32_t>(std::ranges::count_if(elements, is_splat_pattern));
  const std::uint32_t cell = out_.new_cell();
  Cursor cursor{cell, origin, cell, 0, origin, static_cast<std::uint32_t>(elements.size()) - splats, splats};
  out_.emit({.opcode = Opcode::mask_if_list,
             .exact = splats == 0,
             .cell = cell,
             .reserve = cursor.elements_left,
             .span = span});

  for (const lang::Pattern& element : elements) {
    if (is_splat_pattern(element)) {
      add_splat(element, &element == &elements.back() ? nullptr : &element + 1, cursor);
      continue;
    }
    if (debugging_ || !std::holds_alternative<lang::Wildcard>(element.node)) {
      out_.emit({.opcode = Opcode::focus_on_head, .from = cursor.from, .offset = cursor.offset, .span = element.span});
      add(element, cursor.origin);
    }
    if (debugging_) out_.emit({.opcode = Opcode::pop_focus, .from = cell, .span = span});
    ++cursor.offset;
    --cursor.elements_left;
  }
}

void PatternCompiler::add_splat(const lang::Pattern& pattern, const lang::Pattern* following, Cursor& cursor) {
  const std::optional<Slot> slot = std::get<lang::Splat>(pattern.node).slot;
  if (!slot && following == nullptr && !debugging_) return;
  const bool forced = --cursor.splats_left == 0;
  Instruction splat{.opcode = forced ? Opcode::take_varargs : Opcode::bind_varargs,
                    .exact = forced,
                    .from = cursor.from,
                    .offset = cursor.offset,
                    .cell = out_.new_cell(),
                    .reserve = cursor.elements_left,
                    .operand = slot ? static_cast<std::uint32_t>(*slot) : kNowhere,
                    .span = pattern.span};

  if (slot && is_bound(*slot)) {
    add_bound_splat(*slot, splat);
  } else {
    if (slot) {
      Instruction build = splat;
      build.opcode = Opcode::build_slice;
      unbuilt_.push_back({*slot, build});
    }
    if (auto seek = forced || debugging_ ? std::nullopt : seek_for(*following, cursor.array)) {
      splat.opcode = Opcode::seek_varargs;
      splat.operand = static_cast<std::uint32_t>(out_.code().seeks.size());
      out_.code().seeks.push_back(std::move(*seek));
    }
    if (slot) bind(*slot);
    if (!forced) out_.note_splat(cursor.array_origin);
    out_.emit(splat);
  }

  cursor.from = splat.cell;
  cursor.offset = 0;
  cursor.origin = forced ? cursor.array_origin : out_.here() - 1;
  if (places_ && following != nullptr) {
    out_.emit(
        {.opcode = Opcode::note_place, .from = cursor.array, .cell = splat.cell, .operand = out_.code().places++});
  }
}

void PatternCompiler::add_bound_splat(Slot slot, Instruction splat) {
  const auto unbuilt = std::ranges::find(unbuilt_, slot, &Unbuilt::slot);
  if (unbuilt != unbuilt_.end() && unbuilt->build.opcode == Opcode::build_slice && !debugging_) {
    auto& slices = out_.code().slices;
    splat.opcode = Opcode::match_slice;
    splat.operand = static_cast<std::uint32_t>(slices.size());
    slices.push_back({unbuilt->build.from, unbuilt->build.offset, unbuilt->build.cell});
    out_.note_reading(slot);
  } else {
    splat.opcode = Opcode::match_varargs;
    read(slot);
  }
  out_.emit(splat);
}

/// The one value that `pattern` can match, if the frame holds it by now or it is a constant.
std::optional<Evaluator> PatternCompiler::known_value(const lang::Pattern& pattern) {
  if (const auto* literal = std::get_if<lang::Literal>(&pattern.node)) return Evaluator(constant_of(pool_, *literal));
  const auto* variable = std::get_if<lang::Variable>(&pattern.node);
  if (variable == nullptr || !is_bound(variable->slot)) return {};
  if (std::ranges::find(unbuilt_, variable->slot, &Unbuilt::slot) != unbuilt_.end()) return {};
  return Evaluator(variable->slot);
}

/// Prefers a key with a variable to one with a constant, since the variable is what differs from search to search.
std::optional<Seek> PatternCompiler::seek_for(const lang::Pattern& element, std::uint32_t array) {
  if (const auto* named = std::get_if<lang::NamedPattern>(&element.node)) return seek_for(*named->inner, array);
  if (auto wanted = known_value(element)) return Seek{array, Value::none(), std::move(*wanted)};
  const auto* object = std::get_if<lang::ObjectPattern>(&element.node);
  std::optional<Seek> best;
  for (std::size_t index = 0; object != nullptr && index < object->keys.size(); ++index) {
    auto wanted = known_value(object->values[index]);
    if (!wanted || (best && !wanted->constant().is_none())) continue;
    best = Seek{array, constant_of(pool_, object->keys[index]), std::move(*wanted)};
    if (best->wanted.constant().is_none()) break;
  }
  return best;
}

}  // namespace jertl::engine
