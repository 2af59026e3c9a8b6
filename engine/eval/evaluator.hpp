// Compiled expressions and templates.
#pragma once

#include "engine/eval/runtime.hpp"
#include "store/base/prefetch.hpp"

namespace jertl::engine {

/// What is wanted of a `collect`. `sum(collect(...))` and its kin are fused, so that no array is built or sorted.
enum class Total { list, count, sum, min, max, avg };

/// A `collect` that reads working memory. Gives none() after an error, like any expression.
class Collector {
 public:
  virtual ~Collector() = default;
  /// `focus` is the `@` around the `collect`, or none().
  virtual Value evaluate(Frame frame, Value focus) = 0;
};

class Evaluator;

/// Where a pattern or an expression is compiled.
struct Site {
  Runtime& runtime;
  /// Plans a `collect` that reads facts, given the slots bound around it. Empty where there is no working memory.
  std::function<std::unique_ptr<Collector>(const lang::Collect&, Total, Span, const Bound&)> plan_collect;
  /// May compile any expression in its own way. Empty where there is no such `collect`.
  std::function<std::optional<Evaluator>(const lang::Expression&, const Bound&)> plan_expression;
};

/// The total of `elements`, which it may reorder; for Total::list, the array of them in value order. Gives none()
/// after an error, which it places at `span`.
Value total_of(Runtime& runtime, Total total, std::span<Value> elements, Span span);

/// The literal's value, pinned in `pool`.
Value constant_of(Pool& pool, const lang::Literal& literal);
Value constant_of(Pool& pool, const std::string& text);

/// A tree of closures, with variables and constants held in place. Movable. Its constants are pinned in the runtime's
/// pool.
class Evaluator {
 public:
  class Node {
   public:
    virtual ~Node() = default;
    virtual Value evaluate(Frame frame, Value focus) const = 0;
  };

  Evaluator(const lang::Expression& expression, const Bound& bound, const Site& site);
  explicit Evaluator(Value constant) : constant_(constant) {}
  explicit Evaluator(Slot slot) : slot_(slot) {}
  explicit Evaluator(std::unique_ptr<const Node> node) : node_(std::move(node)) {}

  /// Gives none() after an error; the caller then calls Runtime::tolerate() or raise(), or ignores it. Limits throw.
  /// Writes only the slots that are local to the expression.
  Value operator()(Frame frame, Value focus = Value::none()) const {
    if (node_) return node_->evaluate(frame, focus);
    return constant_.is_none() ? frame[lang::index_of(slot_)] : constant_;
  }

  /// The value, if it is known without a frame; else none().
  Value constant() const { return constant_; }
  void prefetch() const { store::prefetch(node_.get()); }

 private:
  std::unique_ptr<const Node> node_;
  Value constant_;
  Slot slot_{};
};

/// The right side of `:+` or `:-`, applied to a value. Movable. Errors throw RunFault.
class Overlay {
 public:
  class Edit {
   public:
    virtual ~Edit() = default;
    virtual void prepare(Frame frame) = 0;
    virtual Value apply(Value old, Frame frame) = 0;
  };

  Overlay(const lang::Action& action, const Bound& bound, const Site& site);

  /// Works out the overlay's expressions. Call it for all of a rule's actions before applying any.
  void prepare(Frame frame) { edit_->prepare(frame); }
  /// The changed copy of `old`, which is none() for a fact that is being started. Gives none() for a removal of the
  /// whole value.
  Value apply(Value old, Frame frame) { return edit_->apply(old, frame); }

 private:
  std::unique_ptr<Edit> edit_;
};

}  // namespace jertl::engine
