// Turns patterns, and conditions that read no facts, into bytecode.
#pragma once

#include "engine/eval/match/assembler.hpp"
#include "engine/eval/match/search.hpp"

namespace jertl::engine {

class PatternCompiler {
 public:
  PatternCompiler(Bound& bound, const Site& site, Purpose purpose, std::optional<Slot> places = {});

  /// `origin` is the address of the latest instruction that settles which value the focus is.
  void add(const lang::Pattern& pattern, std::uint32_t origin = 0);
  void add(const lang::Conditions& conditions);
  Bytecode finish();

 private:
  /// How far the compiler has come in an array pattern.
  struct Cursor {
    std::uint32_t array;  // its cell
    std::uint32_t array_origin;
    std::uint32_t from;
    std::uint32_t offset;
    std::uint32_t origin;
    std::uint32_t elements_left;  // not counting splats
    std::uint32_t splats_left;
  };
  /// A slice or a rest is built when it is first read, or else once the match is certain.
  struct Unbuilt {
    Slot slot;
    Instruction build;
  };

  void add_variable(Slot slot, Span span);
  void add_expression(Opcode opcode, const lang::Expression& expression);
  void add_object(const lang::ObjectPattern& object, Span span, std::uint32_t origin);
  void add_rest(const lang::ObjectPattern& object, std::uint32_t cell, Span span);
  void add_array(const lang::ArrayPattern& array, Span span, std::uint32_t origin);
  void add_splat(const lang::Pattern& pattern, const lang::Pattern* following, Cursor& cursor);
  void add_bound_splat(Slot slot, Instruction splat);
  std::optional<Seek> seek_for(const lang::Pattern& element, std::uint32_t array);
  std::optional<Evaluator> known_value(const lang::Pattern& pattern);
  void add_branches(std::size_t count, Span span, const std::function<void(std::size_t)>& add_branch);
  void add(const lang::Condition& condition);
  void add_existence(const lang::Existence& existence, Span span);

  bool is_bound(Slot slot) const { return bound_[lang::index_of(slot)]; }
  void bind(Slot slot);
  void read(Slot slot);
  template <class Node>
  void read_all(const Node& node);
  void build_all();

  Bound& bound_;
  const Site& site_;
  Pool& pool_;
  bool debugging_;
  std::optional<Slot> places_;
  Assembler out_;
  std::vector<Unbuilt> unbuilt_;
};

}  // namespace jertl::engine
