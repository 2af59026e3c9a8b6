// Finds built-in functions, and checks the types of their arguments.
#include "engine/eval/functions/builtins.hpp"

#include <algorithm>

namespace jertl::engine {

bool check_argument(Runtime& runtime, const char* function, Takes takes, Value value) {
  const auto require = [&](bool accepted, const char* wanted) {
    if (!accepted) runtime.fail("`{}` needs {}, not {}", function, wanted, value);
    return accepted;
  };
  const bool is_sequence = value.is_array() || value.is_string();
  switch (takes) {
    case Takes::nothing:
    case Takes::more:
    case Takes::anything: break;
    case Takes::number: return require(value.is_number(), "a number");
    case Takes::integer: return require(runtime.pool().type(value) == store::Type::integer, "an integer");
    case Takes::string:
    case Takes::text: return require(value.is_string(), "a string");
    case Takes::array: return require(value.is_array(), "an array");
    case Takes::object: return require(value.is_object(), "an object");
    case Takes::sequence: return require(is_sequence, "an array or a string");
    case Takes::container: return require(is_sequence || value.is_object(), "a string, an array or an object");
  }
  return true;
}

Value Builtin::operator()(Runtime& runtime, Arguments arguments) const {
  if (parameters[1] == Takes::more) return body(runtime, arguments);
  if (parameters[0] == Takes::text && arguments[0].is_null()) return Value::boolean(false);
  Pool& pool = runtime.pool();
  std::array<Value, 3> accepted;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Value given = arguments[index];
    accepted[index] = parameters[index] == Takes::integer && pool.is_float(given) ? pool.normal(given) : given;
    if (!check_argument(runtime, name, parameters[index], accepted[index])) return Value::none();
  }
  return body(runtime, {accepted.data(), arguments.size()});
}

const Builtin* find_builtin(std::string_view name, std::size_t arity) {
  for (const auto group : {array_functions, total_functions, number_functions, string_functions, unicode_functions,
                           regex_functions, object_functions, type_functions, date_functions, instant_functions}) {
    for (const Builtin& builtin : group()) {
      if (builtin.name != name) continue;
      const auto unused = static_cast<std::size_t>(std::ranges::count(builtin.parameters, Takes::nothing));
      if (arity + unused == builtin.parameters.size() || builtin.parameters[1] == Takes::more) return &builtin;
    }
  }
  return nullptr;
}

}  // namespace jertl::engine
