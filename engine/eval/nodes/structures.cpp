// Fills arrays and objects. Those without spreads have their size and shape fixed, and are constants if their parts
// are.
#include <algorithm>

#include "engine/eval/buffer.hpp"
#include "engine/eval/growth.hpp"
#include "engine/eval/nodes/nodes.hpp"

namespace jertl::engine {
namespace {

using store::Type;

/// An element or a member; or a spread, which stands for any number of them.
struct Piece {
  bool spreads;
  Value key;
  Evaluator value;
};

bool is_spread(const lang::Expression& expression) { return std::holds_alternative<lang::Spread>(expression.node); }

Piece compile_piece(const lang::Expression& expression, Value key, Type type, const NodeScope& scope) {
  if (is_spread(expression)) return {true, key, compile_spread(expression, type, scope)};
  return {false, key, scope.compile(expression)};
}

/// `build(pool, values)` of the parts' values.
template <class Build>
Evaluator compile_fixed(std::vector<Evaluator> parts, Span span, const NodeScope& scope, Build build) {
  if (std::ranges::none_of(parts, [](const Evaluator& part) { return part.constant().is_none(); })) {
    std::vector<Value> values(parts.size());
    std::ranges::transform(parts, values.begin(), &Evaluator::constant);
    const Pool::Pinning pinning(scope.runtime().pool());
    return Evaluator(build(scope.runtime().pool(), values));
  }
  return make_node(scope, span, [parts = std::move(parts), build](Runtime& runtime, Frame frame, Value focus) {
    Buffer<Value, 16> values(parts.size());
    return evaluate_all(parts, frame, focus, values.data()) ? build(runtime.pool(), values.items()) : Value::none();
  });
}

/// `members` have distinct keys, and none spreads. They are evaluated in the order written.
Evaluator compile_fixed_object(std::vector<Piece> members, Span span, const NodeScope& scope) {
  Pool& pool = scope.runtime().pool();
  std::vector<Value> keys;
  std::vector<Evaluator> parts;
  for (Piece& member : members) {
    keys.push_back(member.key);
    parts.push_back(std::move(member.value));
  }
  const Pool::Pinning pinning(pool);
  const store::Shape shape = pool.shape(keys);
  if (std::ranges::equal(keys, pool.keys(shape))) {
    return compile_fixed(std::move(parts), span, scope,
                         [shape](Pool& into, std::span<const Value> values) { return into.object(shape, values); });
  }
  return compile_fixed(std::move(parts), span, scope,
                       [keys](Pool& into, std::span<const Value> values) { return into.object(keys, values); });
}

bool has_fixed_keys(const std::vector<Piece>& members) {
  std::vector<std::uint32_t> words;
  for (const Piece& member : members) {
    if (member.spreads) return false;
    words.push_back(member.key.word());
  }
  std::ranges::sort(words);
  return std::ranges::adjacent_find(words) == words.end();
}

}  // namespace

Evaluator compile_spread(const lang::Expression& spread, Type type, const NodeScope& scope) {
  const lang::ExpressionPtr& inner = std::get<lang::Spread>(spread.node).inner;
  if (!inner) return compile_array({}, spread.span, scope);
  return make_node(scope, spread.span, scope.compile(*inner), [type](Runtime& runtime, Value value) {
    if (runtime.pool().type(value) == type) return value;
    return runtime.fail(type == Type::array ? "`*` needs an array, not {}" : "`**` needs an object, not {}", value);
  });
}

Evaluator compile_array(std::span<const lang::Expression> elements, Span span, const NodeScope& scope) {
  if (std::ranges::none_of(elements, is_spread)) {
    return compile_fixed(scope.compile(elements), span, scope,
                         [](Pool& pool, std::span<const Value> values) { return pool.array(values); });
  }
  std::vector<Piece> pieces;
  for (const lang::Expression& element : elements) pieces.push_back(compile_piece(element, {}, Type::array, scope));
  return make_node(scope, span, [pieces = std::move(pieces)](Runtime& runtime, Frame frame, Value focus) {
    std::vector<Value> values;
    for (const Piece& piece : pieces) {
      const Value value = piece.value(frame, focus);
      if (value.is_none()) return value;
      extend(runtime, values, piece.spreads ? runtime.pool().elements(value) : std::span(&value, 1));
    }
    return make_array(runtime, values);
  });
}

Evaluator compile_object(const lang::ObjectExpression& object, Span span, const NodeScope& scope) {
  std::vector<Piece> pieces;
  for (std::size_t index = 0; index < object.keys.size(); ++index) {
    const Value key = constant_of(scope.runtime().pool(), object.keys[index]);
    pieces.push_back(compile_piece(object.values[index], key, Type::object, scope));
  }
  if (has_fixed_keys(pieces)) return compile_fixed_object(std::move(pieces), span, scope);
  return make_node(scope, span, [pieces = std::move(pieces)](Runtime& runtime, Frame frame, Value focus) {
    Members members;
    for (const Piece& piece : pieces) {
      const Value value = piece.value(frame, focus);
      if (value.is_none()) return value;
      piece.spreads ? members.add_all(runtime, value) : members.add(piece.key, value);
    }
    return members.make_object(runtime);
  });
}

}  // namespace jertl::engine
