// The operators other than arithmetic. Two small integers are dealt with in the closure itself, and all else in a call.
#include <algorithm>

#include "engine/eval/functions/text.hpp"
#include "engine/eval/growth.hpp"
#include "engine/eval/key_cache.hpp"
#include "engine/eval/match/array_indexes.hpp"
#include "engine/eval/nodes/nodes.hpp"

namespace jertl::engine {
namespace {

using lang::BinaryOperator;

/// Below, at or above zero, for two numbers or two strings.
int order_of(const Pool& pool, Value left, Value right) {
  if (left.is_number()) {
    const double first = pool.as_double(left);
    const double second = pool.as_double(right);
    if (first != second) return first < second ? -1 : 1;
  }
  if (pool.equal(left, right)) return 0;
  return std::is_lt(pool.compare(left, right)) ? -1 : 1;
}

bool are_equal(const Pool& pool, Value left, Value right) {
  if (left == right) return true;
  return !left.is_string() && !(left.is_small() && right.is_small()) && pool.equal(left, right);
}

/// `<` and its kin. Of two arrays, the first elements that differ decide, and else the lengths.
template <class Holds>
Value compare_values(Runtime& runtime, const char* symbol, Value left, Value right, Holds holds) {
  const Pool& pool = runtime.pool();
  while (left.is_array() && right.is_array()) {
    const auto ones = pool.elements(left);
    const auto others = pool.elements(right);
    charge(runtime, std::min(ones.size_bytes(), others.size_bytes()));
    const auto [one, other] =
        std::ranges::mismatch(ones, others, [&](Value a, Value b) { return are_equal(pool, a, b); });
    if (one == ones.end() || other == others.end()) return Value::boolean(holds(ones.size(), others.size()));
    left = *one;
    right = *other;
  }
  if (left.is_null() || right.is_null()) return Value::boolean(false);
  const bool are_alike = (left.is_number() && right.is_number()) || (left.is_string() && right.is_string());
  if (!are_alike) return refuse_operands(runtime, symbol, left, right);
  return Value::boolean(holds(order_of(pool, left, right), 0));
}

Value is_in(Runtime& runtime, Value part, Value whole) {
  const Pool& pool = runtime.pool();
  if (whole.is_null()) return Value::boolean(false);
  if (whole.is_object()) return Value::boolean(part.is_string() && !pool.field(whole, part).is_none());
  if (whole.is_array()) {
    const auto elements = pool.elements(whole);
    if (part.is_string() || part.is_number()) {
      std::uint32_t at = runtime.array_indexes().find(whole, Value::none(), part, 0);
      while (at < elements.size() && !are_equal(pool, part, elements[at])) {
        at = runtime.array_indexes().find(whole, Value::none(), part, at + 1);
      }
      return Value::boolean(at < elements.size());
    }
    charge(runtime, elements.size_bytes());
    return Value::boolean(std::ranges::any_of(elements, [&](Value element) { return are_equal(pool, part, element); }));
  }
  if (!whole.is_string() || !part.is_string()) return runtime.fail("cannot look for {} in {}", part, whole);
  charge(runtime, pool.text(whole).size());
  return Value::boolean(find_text(pool.text(whole), pool.text(part)) != std::string_view::npos);
}

Value is_not_in(Runtime& runtime, Value part, Value whole) {
  const Value found = is_in(runtime, part, whole);
  return found.is_none() ? found : Value::boolean(found == Value::boolean(false));
}

Value or_null(Value value) { return value.is_none() ? Value::null() : value; }

Value part_at(Runtime& runtime, Value whole, Value index) {
  Pool& pool = runtime.pool();
  if (whole.is_null()) return whole;
  if (whole.is_object() && index.is_string()) return or_null(pool.field(whole, index));
  if (whole.is_array() && pool.is_float(index)) index = pool.normal(index);
  if (!whole.is_array() || pool.type(index) != store::Type::integer) {
    return runtime.fail("cannot index {} with {}\nan array takes an integer, and an object a string", whole, index);
  }
  const auto elements = pool.elements(whole);
  const store::Wide size = elements.size();
  const store::Wide position = pool.as_integer(index) + (pool.as_integer(index) < 0 ? size : 0);
  return position >= 0 && position < size ? elements[static_cast<std::size_t>(position)] : Value::null();
}

/// Makes the closure of a binary operator from its operands.
class BinaryNode {
 public:
  BinaryNode(const lang::Binary& binary, Span span, const NodeScope& scope)
      : left_(scope.compile(*binary.left)), right_(scope.compile(*binary.right)), span_(span), scope_(scope) {}

  /// `compute(runtime, left, right)` of both operands.
  template <class Compute>
  Evaluator of(Compute compute) {
    return unless_settled([](Runtime&, Value) { return Value::none(); }, compute);
  }

  template <class Holds>
  Evaluator comparison(const char* symbol, Holds holds) {
    return of([symbol, holds](Runtime& runtime, Value a, Value b) {
      if (a.is_small() && b.is_small()) return Value::boolean(holds(a.small(), b.small()));
      return compare_values(runtime, symbol, a, b, holds);
    });
  }

  Evaluator equality(bool wanted) {
    return of([wanted](Runtime& runtime, Value a, Value b) {
      return Value::boolean(are_equal(runtime.pool(), a, b) == wanted);
    });
  }

  /// `and` stops at false, and `or` at true.
  Evaluator logical(bool stops_at) {
    return unless_settled(
        [stops_at](Runtime& runtime, Value a) {
          return runtime.pool().truthy(a) == stops_at ? Value::boolean(stops_at) : Value::none();
        },
        [](Runtime& runtime, Value, Value b) { return Value::boolean(runtime.pool().truthy(b)); });
  }

  Evaluator coalescence() {
    return unless_settled([](Runtime&, Value a) { return a.is_null() ? Value::none() : a; },
                          [](Runtime&, Value, Value b) { return b; });
  }

 private:
  /// The right operand is evaluated only if `settle` makes none() of the left.
  template <class Settle, class Compute>
  Evaluator unless_settled(Settle settle, Compute compute) {
    return make_node(scope_, span_,
                     [left = std::move(left_), right = std::move(right_), settle, compute](Runtime& runtime,
                                                                                           Frame frame, Value focus) {
                       const Value a = left(frame, focus);
                       if (a.is_none()) return a;
                       if (const Value settled = settle(runtime, a); !settled.is_none()) return settled;
                       const Value b = right(frame, focus);
                       return b.is_none() ? b : compute(runtime, a, b);
                     });
  }

  Evaluator left_;
  Evaluator right_;
  Span span_;
  const NodeScope& scope_;
};

}  // namespace

Evaluator compile_unary(const lang::Unary& unary, Span span, const NodeScope& scope) {
  if (unary.op == lang::UnaryOperator::negate) return compile_negation(unary, span, scope);
  return make_node(scope, span, scope.compile(*unary.operand),
                   [](Runtime& runtime, Value value) { return Value::boolean(!runtime.pool().truthy(value)); });
}

Evaluator compile_binary(const lang::Binary& binary, Span span, const NodeScope& scope) {
  if (binary.op >= BinaryOperator::add && binary.op <= BinaryOperator::power)
    return compile_arithmetic(binary, span, scope);
  BinaryNode node(binary, span, scope);
  switch (binary.op) {
    case BinaryOperator::logical_or: return node.logical(true);
    case BinaryOperator::logical_and: return node.logical(false);
    case BinaryOperator::equal: return node.equality(true);
    case BinaryOperator::not_equal: return node.equality(false);
    case BinaryOperator::less: return node.comparison("<", std::less{});
    case BinaryOperator::less_equal: return node.comparison("<=", std::less_equal{});
    case BinaryOperator::greater: return node.comparison(">", std::greater{});
    case BinaryOperator::greater_equal: return node.comparison(">=", std::greater_equal{});
    case BinaryOperator::in: return node.of(is_in);
    case BinaryOperator::not_in: return node.of(is_not_in);
    case BinaryOperator::coalesce: return node.coalescence();
    default: return node.of(part_at);
  }
}

Evaluator compile_member(const lang::Member& member, Span span, const NodeScope& scope) {
  const KeyCache key(constant_of(scope.runtime().pool(), member.name));
  return make_node(scope, span, scope.compile(*member.object), [key](Runtime& runtime, Value object) {
    if (object.is_object()) return or_null(key.field(runtime.pool(), object));
    if (object.is_null()) return object;
    return runtime.fail("cannot read the key {} of {}, which is not an object", key.key(), object);
  });
}

}  // namespace jertl::engine
