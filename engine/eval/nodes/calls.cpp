// Calls of built-in, declared and host functions.
#include "engine/eval/declared.hpp"
#include "engine/eval/functions/builtins.hpp"
#include "engine/eval/functions/higher_order.hpp"
#include "engine/eval/functions/host.hpp"
#include "engine/eval/nodes/nodes.hpp"

namespace jertl::engine {
namespace {

const Builtin& builtin_named(const std::string& name, std::size_t arity, Span span) {
  const Builtin* builtin = find_builtin(name, arity);
  if (builtin == nullptr) throw RunFault("`" + name + "` cannot be called in this way", span);
  return *builtin;
}

/// `call(runtime, values)` of the arguments' values.
template <class Call>
Evaluator compile_with_arguments(const lang::Call& syntax, Span span, const NodeScope& scope, Call call) {
  return make_node(scope, span,
                   [arguments = scope.compile(syntax.arguments), call](Runtime& runtime, Frame frame, Value focus) {
                     Buffer<Value, 4> values(arguments.size());
                     if (!evaluate_all(arguments, frame, focus, values.data())) return Value::none();
                     return call(runtime, values.items());
                   });
}

Evaluator compile_declared_call(const lang::Call& call, Span span, const NodeScope& scope) {
  const std::size_t function = call.function.function;
  const bool is_matcher = scope.runtime().functions().declaration(function).is_matcher;
  Evaluator argument =
      call.arguments.size() == 1 ? scope.compile(call.arguments.front()) : compile_array(call.arguments, span, scope);
  return make_node(scope, span, std::move(argument), [function, is_matcher, span](Runtime& runtime, Value value) {
    const Applied applied = runtime.functions().apply(function, value, span);
    if (applied.matched) return applied.value;
    return is_matcher ? Value::boolean(false) : Value::null();
  });
}

/// The `f` of `map` and its kin.
Mapping compile_mapping(const lang::Expression& expression, const NodeScope& scope) {
  Runtime& runtime = scope.runtime();
  const Span span = expression.span;
  if (const auto* written = std::get_if<lang::InlineFunction>(&expression.node)) {
    auto clause = std::make_shared<const Clause>(*written->pattern, written->result.get(), scope.bound, scope.site);
    return [clause](Value element, Frame frame, Value focus) { return clause->apply(element, frame, focus); };
  }
  const auto& name = std::get<lang::FunctionName>(expression.node);
  if (name.callee == lang::Callee::declared) {
    return [&runtime, function = name.function, span](Value element, Frame, Value) {
      return runtime.functions().apply(function, element, span);
    };
  }
  if (name.callee == lang::Callee::host) {
    return [&runtime, &function = find_host_function(runtime, name.name, span), span](Value element, Frame, Value) {
      return Applied{true, call_host_function(runtime, function, {&element, 1}, span)};
    };
  }
  return [&runtime, &builtin = builtin_named(name.name, 1, span)](Value element, Frame, Value) {
    return Applied{true, builtin(runtime, {&element, 1})};
  };
}

Evaluator compile_higher_order(const HigherOrder& function, const lang::Call& call, Span span, const NodeScope& scope) {
  return make_node(
      scope, span,
      [&function, mapping = compile_mapping(call.arguments.front(), scope),
       rest = scope.compile(std::span(call.arguments).subspan(1))](Runtime& runtime, Frame frame, Value focus) {
        std::array<Value, 2> values;
        if (!evaluate_all(rest, frame, focus, values.data())) return Value::none();
        if (!check_argument(runtime, function.name, function.subject, values[0])) return Value::none();
        return function.call({runtime, mapping, frame, focus}, values[0], values[1]);
      });
}

const lang::Collect* collect_in(const lang::Expression& expression) {
  const auto* embedded = std::get_if<lang::Embedded>(&expression.node);
  return embedded != nullptr ? collect_in(*embedded->inner) : std::get_if<lang::Collect>(&expression.node);
}

Evaluator compile_builtin_call(const lang::Call& call, Span span, const NodeScope& scope) {
  const std::string& name = call.function.name;
  if (const HigherOrder* function = find_higher_order(name)) return compile_higher_order(*function, call, span, scope);
  const Builtin& builtin = builtin_named(name, call.arguments.size(), span);
  if (const auto total = total_named(name)) {
    if (const auto* collect = collect_in(call.arguments.front())) return compile_collect(*collect, *total, span, scope);
  }
  return compile_with_arguments(call, span, scope, std::cref(builtin));
}

}  // namespace

Evaluator compile_call(const lang::Call& call, Span span, const NodeScope& scope) {
  if (call.function.callee == lang::Callee::builtin) return compile_builtin_call(call, span, scope);
  if (call.function.callee == lang::Callee::declared) return compile_declared_call(call, span, scope);
  const HostFunction& function = find_host_function(scope.runtime(), call.function.name, span);
  return compile_with_arguments(call, span, scope, [&function, span](Runtime& runtime, Arguments values) {
    return call_host_function(runtime, function, values, span);
  });
}

}  // namespace jertl::engine
