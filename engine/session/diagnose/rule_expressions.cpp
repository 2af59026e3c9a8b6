// A RuleReader on expressions and templates.
#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <utility>

#include "engine/eval/evaluator.hpp"
#include "engine/session/diagnose/rule_reader.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::diagnose {
namespace {

using lang::BinaryOperator;

constexpr Sorts kFloat = kWholeFloat | kFraction;

/// What a built-in function gives whatever it is given; nothing if that depends on its arguments.
Sorts result_of(std::string_view function, std::size_t arity) {
  const auto is_one_of = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, function) != names.end();
  };
  if (is_one_of(
          {"count", "len", "div", "code", "range", "year", "month", "day", "weekday", "hour", "minute", "second"}) ||
      function.ends_with("_between") || (arity == 1 && is_one_of({"floor", "ceil", "round", "round_even"})))
    return kInteger;
  if (is_one_of({"avg", "median", "sqrt", "exp", "log", "to_float"})) return kFloat;
  if (is_one_of({"to_number", "instant"})) return kNumber;
  if (is_one_of({"parse_date", "from_instant", "type", "char"})) return kText;
  if (is_one_of({"in_zone", "from_zone"})) return kText | kTimeLayouts;
  if (is_one_of({"fixed", "format_date"})) return kText | kMisorderedText;
  return 0;
}

}  // namespace

Origin RuleReader::origin_of(const lang::Expression& expression) { return read(expression, {}); }

Origin RuleReader::origin_of_field(const lang::Expression& object, const std::string& field) {
  if (const lang::Expression* written = written_field(object, field)) return origin_of(*written);
  return descend(origin_of(object), {Step::Move::field, constant_of(census_.pool(), field)}, nullptr);
}

Origin RuleReader::read(const lang::Expression& expression, const Origin& focus) {
  const auto read_all = [&](const std::vector<lang::Expression>& parts) {
    Origin all;
    for (const lang::Expression& part : parts) all.add(read(part, focus));
    return all;
  };
  return std::visit(
      Overloaded{
          [&](const lang::Literal& literal) { return read_literal(literal); },
          [&](const lang::Variable& variable) { return variables_[lang::index_of(variable.slot)].value_or(Origin{}); },
          [&](const lang::Focus&) { return focus; },
          [&](const lang::Embedded& embedded) { return read(*embedded.inner, focus); },
          [&](const lang::Spread& spread) { return spread.inner ? read(*spread.inner, focus) : Origin{}; },
          [&](const lang::ArrayExpression& array) { return read_all(array.elements); },
          [&](const lang::ObjectExpression& object) { return read_all(object.values); },
          [&](const lang::Unary& unary) {
            return Origin{nullptr, read(*unary.operand, focus).places, kInteger};
          },
          [&](const lang::Binary&) { return read_binary(expression, focus); },
          [&](const lang::Member& member) {
            return descend_to_field(read(*member.object, focus), member.name, expression.span, nullptr);
          },
          [&](const lang::Choice& choice) {
            ++alternatives_;
            read(*choice.test, focus);
            Origin either = read(*choice.then, focus);
            either.add(read(*choice.otherwise, focus));
            --alternatives_;
            return either;
          },
          [&](const lang::Call& call) { return read_call(call, expression.span, focus); },
          [&](const lang::Collect& collect) { return read_collect(collect, focus); },
          [](const auto&) { return Origin{}; },
      },
      expression.node);
}

Origin RuleReader::read_collect(const lang::Collect& collect, const Origin& focus) {
  const std::size_t kinds_before = kinds_read_.size();
  read(*collect.conditions);
  const Origin element = read(*collect.element, focus);
  const auto is_derived_here = [&](const Position* position) {
    const auto kinds = std::span(kinds_read_).subspan(kinds_before);
    return position != nullptr && position->place->kind->is_derived &&
           std::ranges::find(kinds, position->place->kind) != kinds.end();
  };
  Origin all{nullptr, element.places, element.made, is_derived_here(element.exact) ? element.exact : nullptr};
  for (const Slot slot : lang::slots_of(*collect.element)) {
    const std::optional<Origin>& variable = variables_[lang::index_of(slot)];
    if (all.collected == nullptr && variable && is_derived_here(variable->exact)) all.collected = variable->exact;
  }
  return all;
}

Origin RuleReader::read_literal(const lang::Literal& literal) {
  if (const auto* text = std::get_if<std::string>(&literal.value))
    return {.made = kText | census_.text_sorts().of(*text)};
  const Sorts sort = sort_of(census_.pool(), constant_of(census_.pool(), literal));
  mentions_null_ = mentions_null_ || sort == kNull;
  return {.made = sort == kOtherSort ? sort | kNumber : sort};
}

Origin RuleReader::read_binary(const lang::Expression& expression, const Origin& focus) {
  const auto& binary = std::get<lang::Binary>(expression.node);
  const std::size_t opens = binary.op == BinaryOperator::logical_or ? 1 : 0;
  alternatives_ += opens;
  Origin left = read(*binary.left, focus);
  const Origin right = read(*binary.right, focus);
  alternatives_ -= opens;

  if (!ordered_operands(expression).empty()) {
    const bool is_one_field = left.exact != nullptr && right.exact != nullptr && left.places == right.places;
    put_in_order(left, !is_one_field);
    put_in_order(right, !is_one_field);
  } else if (binary.op == BinaryOperator::equal || binary.op == BinaryOperator::not_equal) {
    left.exact != nullptr ? meet_by_magnitude(left, *binary.right, right, expression.span)
                          : meet_by_magnitude(right, *binary.left, left, expression.span);
  }
  if (binary.op < BinaryOperator::coalesce) return {.made = kOtherSort};
  if (binary.op == BinaryOperator::divide) return {.made = kFloat};
  mentions_null_ = mentions_null_ || binary.op == BinaryOperator::coalesce;
  left.add(right);
  return left;
}

Origin RuleReader::read_call(const lang::Call& call, Span span, const Origin& focus) {
  const lang::FunctionName& function = call.function;
  Origin arguments;
  const Position* collected = nullptr;
  for (const lang::Expression& argument : call.arguments) {
    const Origin origin = read(argument, focus);
    collected = origin.collected;
    arguments.add(origin);
  }
  if (const lang::Expression* first = call.arguments.empty() ? nullptr : call.arguments.data()) {
    const auto* named = std::get_if<lang::FunctionName>(&first->node);
    if (named != nullptr && named->callee == lang::Callee::declared && ordering_[named->function])
      put_in_order(arguments);
    if (named != nullptr) arguments.made |= result_of(named->name, 1);
    if (const auto* written = std::get_if<lang::InlineFunction>(&first->node)) {
      read(*written->pattern, arguments);
      if (written->result) arguments.add(read(*written->result, focus));
    }
  }
  if (function.callee != lang::Callee::builtin) {
    if (function.callee == lang::Callee::declared && ordering_[function.function]) put_in_order(arguments);
    arguments.made |= kNumber | kText;
    return arguments;
  }
  if (function.name == "min" || function.name == "max") put_in_order(arguments);
  order_.minds_null = order_.minds_null || function.name == "min";
  if (collected != nullptr && (function.name == "sum" || function.name == "avg"))
    totals_.push_back({span, function.name, collected});
  if (const Sorts result = result_of(function.name, call.arguments.size()); result != 0) return {.made = result};
  if (function.name == "sum") arguments.made |= kInteger;
  if (function.name == "to_string" || function.name == "concat") arguments.made |= kText | kDigitText;
  return arguments;
}

// Under an `or`, one side may well be for facts of another sort.
void RuleReader::meet_by_magnitude(const Origin& found, const lang::Expression& other, const Origin& wanted,
                                   Span span) {
  if (found.exact == nullptr || alternatives_ != 0) return;
  const std::size_t first = meetings_.size();
  if (const auto* literal = std::get_if<lang::Literal>(&unwrapped(other).node)) {
    const lang::Pattern pattern{*literal, span};
    meet_literals({&pattern, 1}, found, span);
  } else if (wanted.exact != nullptr && wanted.places != found.places) {
    meetings_.push_back({span, found.exact, wanted});
  }
  if (meetings_.size() > first) meetings_.back().is_by_magnitude = true;
}

void RuleReader::put_in_order(const Origin& operand, bool minds_digits) {
  order_.operands.add(operand);
  order_.minds_digits = order_.minds_digits || minds_digits;
}

}  // namespace jertl::engine::diagnose
