// The matcher VM's instructions.
//
// A pattern has no loops, so the depth of the focus stack and the place in each open array are known when it is
// compiled. Each array, object, splat and `|` therefore has a cell of its own, written once on the way to a match. A
// snapshot is that cell alone, and going back to it restores every open array, because nothing later has changed them.
#pragma once

#include "engine/eval/evaluator.hpp"
#include "engine/eval/key_cache.hpp"

namespace jertl::engine {

/// Where an instruction has a place in an array, that is `offset` elements past the cell `from`.
enum class Opcode : std::uint8_t {
  match_value,       // the focus is the constant `key`
  bind_variable,     // slot `operand` becomes the focus
  match_variable,    // the focus is the value of slot `operand`
  bind_varargs,      // a snapshot in `cell`: a splat that starts empty at the place, and leaves `reserve` elements
  match_varargs,     // the elements of slot `operand` stand at the place; `cell` is after them
  mask_if_list,      // the focus is an array of `reserve` elements, or more unless `exact`; `cell` is its start
  mask_if_dict,      // the focus is an object, which `cell` then holds
  focus_on_head,     // on the element at the place
  focus_on_key,      // on the value of `key` in the object `from`
  focus_on_binding,  // on the value of slot `operand`
  pop_focus,         // back to the array or object `from`; only the debugger needs it
  yield_bindings,

  bind_key,         // focus_on_key and bind_variable in one
  take_varargs,     // a splat whose length is forced: `cell` is where `reserve` elements are left
  seek_varargs,     // bind_varargs that goes straight to the elements that have the value of Bytecode::seeks[`operand`]
  match_slice,      // match_varargs for Bytecode::slices[`operand`], which is not built yet
  build_slice,      // slot `operand` becomes the array from the place to `cell`
  bind_rest,        // slot `operand` becomes the object `from` without the keys Bytecode::key_lists[`offset`]
  match_rest,       // the same object is the value of slot `operand`
  guard,            // Bytecode::expressions[`operand`] is truthy
  focus_on_result,  // on the value of Bytecode::expressions[`operand`]
  focus_on_subject,  // on the value that the search began with
  call_matcher,      // the focus matches the module's function `operand`
  choose,            // a snapshot in `cell`: the next instruction now, and `operand` on backtracking
  jump,              // to `operand`
  exists,            // Bytecode::inner[`operand`] has a match
  not_exists,
  note_place,    // place `operand` becomes the index of `cell` in the array `from`
  clear_places,  // forgets the places from `offset` up to `operand`
  bind_places,   // slot `operand` becomes the array of the places noted
};

inline constexpr std::uint32_t kNowhere = ~std::uint32_t{0};

struct Instruction {
  Opcode opcode;
  bool exact = false;  // for a bound splat: nothing but `reserve` elements may be left after it
  std::uint32_t from = 0;
  std::uint32_t offset = 0;
  std::uint32_t cell = 0;
  std::uint32_t reserve = 0;
  std::uint32_t operand = 0;
  std::uint32_t memo = kNowhere;  // for a splat that searches: the cell that remembers its failures
  KeyCache key;
  Span span;
};

/// The elements from `offset` past the cell `from`, up to the cell `to`.
struct Slice {
  std::uint32_t from;
  std::uint32_t offset;
  std::uint32_t to;
};

/// What the element after a splat must be, or must hold under `key`, in the array of the cell `array`.
struct Seek {
  std::uint32_t array;
  Value key;  // none() for the element itself
  Evaluator wanted;
};

/// A splat's remembered failures hold until the search goes back to the instruction `depends_on`, or further.
struct Memo {
  std::uint32_t cell;
  std::uint32_t depends_on;
};

struct Bytecode {
  Runtime* runtime = nullptr;
  std::vector<Instruction> instructions;
  std::vector<Evaluator> expressions;
  std::vector<Bytecode> inner;
  std::vector<Slice> slices;
  std::vector<Seek> seeks;
  std::vector<std::vector<std::uint32_t>> key_lists;  // the words of the keys, ascending
  std::vector<Memo> memos;                            // the latest `depends_on` first
  std::uint32_t cells = 0;                            // the last `places` of them hold the places
  std::uint32_t places = 0;
  bool guards_raise = false;
};

/// One instruction as text, such as `FOCUS_ON_KEY "title"`.
std::string disassemble(const Bytecode& code, std::size_t address, const lang::Variables& variables);

}  // namespace jertl::engine
