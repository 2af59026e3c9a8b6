#include "engine/join/aggregate/order_statistics.hpp"

#include "engine/eval/numbers/arithmetic.hpp"
#include "engine/join/aggregate/running_totals.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

struct Sequence {
  lang::Collect collect;  // under `sort_by`, its element is `[what it is sorted by, element]`
  bool is_sorted_by = false;
  bool is_distinct = false;
  bool is_reversed = false;
};

/// `[*map(f, [element]), *sort_by(f, [element])]`, which is an error where `f` does not match.
Formula with_sort_key(const lang::Expression& function, const lang::Expression& element) {
  const Span span = function.span;
  const lang::Expression alone{lang::ArrayExpression{{element}}, span};
  const auto spread = [&](const char* name) {
    return lang::Expression{
        lang::Spread{formula_of(lang::Call{{lang::Callee::builtin, name}, {function, alone}}, span)}, span};
  };
  return formula_of(lang::ArrayExpression{{spread("map"), spread("sort_by")}}, span);
}

std::optional<Sequence> sequence_of(const Formula& formula, const Body& body) {
  if (body.collection_of(*formula) != nullptr) return Sequence{std::get<lang::Collect>(formula->node)};
  for (const std::string_view function : {"reverse", "sort", "unique", "sort_by"}) {
    const std::vector<Formula> arguments = arguments_of(formula, function);
    std::optional<Sequence> inner = arguments.empty() ? std::nullopt : sequence_of(arguments.back(), body);
    if (!inner) continue;
    if (function == "reverse") {
      inner->is_reversed = !inner->is_reversed;
      return inner;
    }
    if (inner->is_sorted_by || (function == "sort_by" && inner->is_reversed)) return std::nullopt;
    if (function == "sort_by") inner->collect.element = with_sort_key(*arguments.front(), *inner->collect.element);
    return Sequence{inner->collect, function == "sort_by", inner->is_distinct || function == "unique"};
  }
  return std::nullopt;
}

struct Question {
  enum class Form : std::uint8_t { size, middle, element, slice, whole };

  Form form;
  Sequence sequence;
  std::vector<Formula> positions;
};

std::optional<Question> question_of(const Formula& formula, const Body& body) {
  using enum Question::Form;
  const auto about = [&](Question::Form form, std::vector<Formula> parts) -> std::optional<Question> {
    std::optional<Sequence> sequence = parts.empty() ? std::nullopt : sequence_of(parts.front(), body);
    if (!sequence) return std::nullopt;
    parts.erase(parts.begin());
    if (!std::ranges::all_of(parts, [&](const Formula& part) { return is_tame(*part, body.module); })) return {};
    return Question{form, std::move(*sequence), std::move(parts)};
  };
  const auto* binary = std::get_if<lang::Binary>(&formula->node);
  if (binary != nullptr && binary->op == lang::BinaryOperator::index)
    return about(element, {binary->left, binary->right});
  if (auto found = about(slice, arguments_of(formula, "slice"))) return found;
  if (auto found = about(size, arguments_of(formula, "len"))) return found;
  if (auto found = about(size, arguments_of(formula, "count")); found && found->sequence.is_distinct) return found;
  if (auto found = about(middle, arguments_of(formula, "median")); found && !found->sequence.is_sorted_by) return found;
  auto found = about(whole, {formula});
  return found && found->sequence.is_distinct ? found : std::nullopt;
}

class OrderStatistic final : public Evaluator::Node {
 public:
  OrderStatistic(Context& context, Body& body, Question question, Evaluator plain, const Bound& bound)
      : context_(context),
        body_(body),
        question_(std::move(question)),
        plain_(std::move(plain)),
        running_(RunningTotals::of(context, body, question_.sequence.collect, Total::list)) {
    for (const Formula& position : question_.positions)
      positions_.emplace_back(*position, bound, Site{context.runtime});
  }

  Value evaluate(Frame frame, Value focus) const override {
    frame = body_.adopt(frame);
    if (const auto root = running_->tree()) {
      if (const Value known = answer(*root, frame); !known.is_none()) return known;
    }
    const std::size_t tried = body_.cost.tried;
    const Value value = plain_(frame, focus);
    if (!value.is_none()) running_->pay_rent(running_, body_.cost.tried - tried);
    return value;
  }

 private:
  /// none() for all that is out of the ordinary.
  Value answer(TallyTrees::Root root, Frame frame) const {
    const TallyTrees::Summary all = running_->trees().sum_up(root);
    const std::int64_t size = question_.sequence.is_distinct ? all.keys : all.tally.elements;
    std::array<std::int64_t, 2> ends{0, size};
    for (std::size_t at = 0; at < positions_.size(); ++at) {
      const Value position = positions_[at](frame);
      if (!position.is_small()) return Value::none();
      ends[at] = position.small() + (position.small() < 0 ? size : 0);
    }
    if (all.tally.errors > 0) return Value::none();
    switch (question_.form) {
      case Question::Form::size: return context_.pool.integer(size);
      case Question::Form::middle: return median(root, size);
      case Question::Form::element: return ends[0] >= 0 && ends[0] < size ? at(root, ends[0], size) : Value::null();
      default: break;
    }
    std::vector<Value> elements;
    for (std::int64_t rank = std::max<std::int64_t>(ends[0], 0); rank < std::min(ends[1], size); ++rank) {
      elements.push_back(at(root, rank, size));
    }
    return context_.pool.array(elements);
  }

  Value at(TallyTrees::Root root, std::int64_t rank, std::int64_t size) const {
    const Sequence& sequence = question_.sequence;
    context_.budget.tick();
    const Value key =
        running_->trees().key_at(root, sequence.is_reversed ? size - 1 - rank : rank, sequence.is_distinct);
    return sequence.is_sorted_by ? context_.pool.elements(key).back() : key;
  }

  Value median(TallyTrees::Root root, std::int64_t size) const {
    const TallyTrees& trees = running_->trees();
    const bool distinct = question_.sequence.is_distinct;
    const store::KeyRange::End null{Value::null()};
    const TallyTrees::Summary nulls = trees.sum_up(root, {null, null});
    const std::int64_t first = distinct ? nulls.keys : nulls.tally.elements;
    const auto key_at = [&](std::int64_t rank) { return trees.key_at(root, rank, distinct); };
    if (first == size || !key_at(first).is_number() || !key_at(size - 1).is_number()) return Value::none();
    return median_of(context_.runtime, std::array{key_at((first + size - 1) / 2), key_at((first + size) / 2)});
  }

  Context& context_;
  Body& body_;
  Question question_;
  Evaluator plain_;
  std::shared_ptr<RunningTotals> running_;
  std::vector<Operand> positions_;
};

}  // namespace

bool is_sequence(const Formula& expression, const Body& body) { return sequence_of(expression, body).has_value(); }

Evaluator by_order_statistics(Context& context, Body& body, const Formula& expression, Evaluator plain,
                              const Bound& bound) {
  std::optional<Question> question = question_of(expression, body);
  if (!question) return plain;
  const lang::Collect& collect = question->sequence.collect;
  for (const Slot slot : lang::slots_of(*collect.element)) {
    if (is_bound(bound, slot) && !has_slot(body.collections.at(collect.conditions.get()).needs, slot)) return plain;
  }
  return Evaluator(
      std::make_unique<const OrderStatistic>(context, body, std::move(*question), std::move(plain), bound));
}

}  // namespace jertl::engine
