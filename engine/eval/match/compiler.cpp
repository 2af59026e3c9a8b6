// Compiles variables, objects, alternatives and conditions.
#include "engine/eval/match/compiler.hpp"

#include <algorithm>

#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

template <class Node>
Bytecode compile_program(const Node& node, PatternCompiler compiler) {
  compiler.add(node);
  return compiler.finish();
}

}  // namespace

Program::Program(const lang::Pattern& pattern, Bound& bound, const Site& site, std::optional<Slot> places)
    : code_(compile_program(pattern, PatternCompiler(bound, site, Purpose::condition, places))) {}

Program::Program(const lang::Pattern& pattern, Bound& bound, const Site& site, Purpose purpose)
    : code_(compile_program(pattern, PatternCompiler(bound, site, purpose))) {}

Program::Program(const lang::Conditions& conditions, Bound& bound, const Site& site)
    : code_(compile_program(conditions, PatternCompiler(bound, site, Purpose::condition))) {}

PatternCompiler::PatternCompiler(Bound& bound, const Site& site, Purpose purpose, std::optional<Slot> places)
    : bound_(bound),
      site_(site),
      pool_(site.runtime.pool()),
      debugging_(purpose == Purpose::debugging),
      places_(places),
      out_(site.runtime) {
  out_.code().guards_raise = purpose == Purpose::conclusion;
}

Bytecode PatternCompiler::finish() {
  build_all();
  if (places_) {
    out_.emit({.opcode = Opcode::bind_places, .operand = static_cast<std::uint32_t>(*places_)});
    if (lang::index_of(*places_) < bound_.size()) bind(*places_);
  }
  return out_.finish();
}

// Variables

void PatternCompiler::bind(Slot slot) {
  bound_[lang::index_of(slot)] = true;
  out_.note_binding(slot);
}

void PatternCompiler::read(Slot slot) {
  const auto unbuilt = std::ranges::find(unbuilt_, slot, &Unbuilt::slot);
  if (unbuilt != unbuilt_.end()) {
    out_.emit(unbuilt->build);
    unbuilt_.erase(unbuilt);
  }
  out_.note_reading(slot);
}

template <class Node>
void PatternCompiler::read_all(const Node& node) {
  lang::walk(node, {.slot = [this](Slot slot, Span) { read(slot); }});
}

void PatternCompiler::build_all() {
  for (const Unbuilt& unbuilt : unbuilt_) out_.emit(unbuilt.build);
  unbuilt_.clear();
}

void PatternCompiler::add_variable(Slot slot, Span span) {
  const bool compares = is_bound(slot);
  compares ? read(slot) : bind(slot);
  out_.emit({.opcode = compares ? Opcode::match_variable : Opcode::bind_variable,
             .operand = static_cast<std::uint32_t>(slot),
             .span = span});
}

void PatternCompiler::add_expression(Opcode opcode, const lang::Expression& expression) {
  read_all(expression);
  auto& expressions = out_.code().expressions;
  out_.emit({.opcode = opcode, .operand = static_cast<std::uint32_t>(expressions.size()), .span = expression.span});
  expressions.emplace_back(expression, bound_, site_);
}

// Patterns

void PatternCompiler::add(const lang::Pattern& pattern, std::uint32_t origin) {
  const Span span = pattern.span;
  std::visit(
      Overloaded{
          [](const lang::Wildcard&) {},
          [](const lang::Splat&) {},  // its array compiles it
          [&](const lang::Literal& literal) {
            out_.emit({.opcode = Opcode::match_value, .key = KeyCache(constant_of(pool_, literal)), .span = span});
          },
          [&](const lang::Variable& variable) { add_variable(variable.slot, span); },
          [&](const lang::ArrayPattern& array) { add_array(array, span, origin); },
          [&](const lang::ObjectPattern& object) { add_object(object, span, origin); },
          [&](const lang::GuardPattern& guard) { add_expression(Opcode::guard, *guard.test); },
          [&](const lang::NamedPattern& named) {
            add_variable(named.slot, span);
            add(*named.inner, origin);
          },
          [&](const lang::Alternatives& any) {
            add_branches(any.choices.size(), span, [&](std::size_t index) { add(any.choices[index], origin); });
          },
          [&](const lang::MatcherPattern& matcher) {
            out_.emit({.opcode = Opcode::call_matcher,
                       .operand = static_cast<std::uint32_t>(matcher.function),
                       .span = span});
          },
      },
      pattern.node);
}

void PatternCompiler::add_object(const lang::ObjectPattern& object, Span span, std::uint32_t origin) {
  const std::uint32_t cell = out_.new_cell();
  out_.emit({.opcode = Opcode::mask_if_dict, .cell = cell, .span = span});
  for (std::size_t index = 0; index < object.keys.size(); ++index) {
    const lang::Pattern& value = object.values[index];
    const KeyCache key(constant_of(pool_, object.keys[index]));
    const auto* variable = std::get_if<lang::Variable>(&value.node);
    if (variable != nullptr && !is_bound(variable->slot) && !debugging_) {
      bind(variable->slot);
      const auto slot = static_cast<std::uint32_t>(variable->slot);
      out_.emit({.opcode = Opcode::bind_key, .from = cell, .operand = slot, .key = key, .span = value.span});
      continue;
    }
    out_.emit({.opcode = Opcode::focus_on_key, .from = cell, .key = key, .span = value.span});
    add(value, origin);
    if (debugging_) out_.emit({.opcode = Opcode::pop_focus, .from = cell, .span = span});
  }
  if (object.rest) add_rest(object, cell, span);
}

void PatternCompiler::add_rest(const lang::ObjectPattern& object, std::uint32_t cell, Span span) {
  auto& key_lists = out_.code().key_lists;
  Instruction rest{.opcode = Opcode::bind_rest,
                   .from = cell,
                   .offset = static_cast<std::uint32_t>(key_lists.size()),
                   .operand = static_cast<std::uint32_t>(*object.rest),
                   .span = span};
  auto& taken = key_lists.emplace_back();
  for (const std::string& key : object.keys) taken.push_back(constant_of(pool_, key).word());
  std::ranges::sort(taken);

  if (is_bound(*object.rest)) {
    read(*object.rest);
    rest.opcode = Opcode::match_rest;
    out_.emit(rest);
  } else {
    bind(*object.rest);
    unbuilt_.push_back({*object.rest, rest});
  }
}

/// A variable is bound afterwards if every branch binds it. What was unbuilt before is taken to be so afterwards too.
void PatternCompiler::add_branches(std::size_t count, Span span, const std::function<void(std::size_t)>& add_branch) {
  const Bound bound_before = bound_;
  const std::vector<Unbuilt> unbuilt_before = unbuilt_;
  const std::uint32_t first_place = out_.code().places;
  Bound bound_by_all(bound_.size(), true);
  std::vector<std::uint32_t> jumps;
  std::vector<std::uint32_t> clears;

  for (std::size_t index = 0; index < count; ++index) {
    const bool is_last = index + 1 == count;
    const std::uint32_t choice = out_.here();
    if (!is_last) out_.emit({.opcode = Opcode::choose, .cell = out_.new_cell(), .span = span});
    if (places_) clears.push_back(out_.emit({.opcode = Opcode::clear_places, .offset = first_place}));
    bound_ = bound_before;
    add_branch(index);
    std::erase_if(unbuilt_, [&](const Unbuilt& unbuilt) { return bound_before[lang::index_of(unbuilt.slot)]; });
    build_all();
    unbuilt_ = unbuilt_before;
    for (std::size_t slot = 0; slot < bound_.size(); ++slot) bound_by_all[slot] = bound_by_all[slot] && bound_[slot];
    if (is_last) break;
    jumps.push_back(out_.emit({.opcode = Opcode::jump, .span = span}));
    out_.at(choice).operand = out_.here();
  }

  for (const std::uint32_t jump : jumps) out_.at(jump).operand = out_.here();
  for (const std::uint32_t clear : clears) out_.at(clear).operand = out_.code().places;
  bound_ = std::move(bound_by_all);
}

// Conditions

void PatternCompiler::add(const lang::Conditions& conditions) {
  for (const lang::Condition& condition : conditions) add(condition);
}

void PatternCompiler::add(const lang::Condition& condition) {
  const Span span = condition.span;
  const auto on_subject = [&](Opcode opcode, const lang::Expression& expression) {
    out_.emit({.opcode = Opcode::focus_on_subject, .span = span});
    add_expression(opcode, expression);
  };
  std::visit(Overloaded{
                 [&](const lang::FactCondition&) { throw RunFault("there are no facts to read here", span); },
                 [&](const lang::MatchCondition& match) {
                   read(match.target);
                   out_.emit({.opcode = Opcode::focus_on_binding,
                              .operand = static_cast<std::uint32_t>(match.target),
                              .span = span});
                   add(match.pattern, out_.origin_of(match.target));
                 },
                 [&](const lang::GuardCondition& guard) { on_subject(Opcode::guard, *guard.test); },
                 [&](const lang::Assignment& assignment) {
                   on_subject(Opcode::focus_on_result, *assignment.value);
                   add_variable(assignment.target, span);
                 },
                 [&](const lang::Existence& existence) { add_existence(existence, span); },
                 [&](const lang::Disjunction& any) {
                   add_branches(any.branches.size(), span, [&](std::size_t index) { add(any.branches[index]); });
                 },
             },
             condition.node);
}

void PatternCompiler::add_existence(const lang::Existence& existence, Span span) {
  read_all(existence.inner);
  auto& inner = out_.code().inner;
  out_.emit({.opcode = existence.negated ? Opcode::not_exists : Opcode::exists,
             .operand = static_cast<std::uint32_t>(inner.size()),
             .span = span});
  Bound bound_inside = bound_;
  inner.push_back(compile_program(existence.inner, PatternCompiler(bound_inside, site_, Purpose::condition)));
}

}  // namespace jertl::engine
