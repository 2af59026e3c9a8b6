// The table of the built-in functions that take values alone.
#pragma once

#include "engine/eval/evaluator.hpp"

namespace jertl::engine {

using Arguments = std::span<const Value>;

/// What a parameter accepts.
enum class Takes {
  nothing,  // fills the places after the last parameter
  more,     // after `anything`: any number of further values
  anything,
  number,
  integer,  // or a whole float
  string,
  text,  // a string that is asked a question, whose answer for a null is false
  array,
  object,
  sequence,
  container,
};

/// Whether `value` is accepted. If not, notes the error.
bool check_argument(Runtime& runtime, const char* function, Takes takes, Value value);

struct Builtin {
  const char* name;
  std::array<Takes, 3> parameters;
  /// Is given only arguments that the parameters accept, with integers for whole floats. Gives none() after an error.
  Value (*body)(Runtime& runtime, Arguments arguments);

  Value operator()(Runtime& runtime, Arguments arguments) const;
};

/// Null when there is none.
const Builtin* find_builtin(std::string_view name, std::size_t arity);

std::span<const Builtin> array_functions();
std::span<const Builtin> total_functions();
std::span<const Builtin> number_functions();
std::span<const Builtin> string_functions();
std::span<const Builtin> unicode_functions();
std::span<const Builtin> regex_functions();
std::span<const Builtin> object_functions();
std::span<const Builtin> type_functions();
std::span<const Builtin> date_functions();
std::span<const Builtin> instant_functions();

std::optional<Total> total_named(std::string_view name);

/// Value order, as a comparison for the standard algorithms. It ticks the budget.
inline auto value_order(Runtime& runtime) {
  return [&runtime](Value left, Value right) {
    runtime.budget().tick();
    return std::is_lt(runtime.pool().compare(left, right));
  };
}

}  // namespace jertl::engine
