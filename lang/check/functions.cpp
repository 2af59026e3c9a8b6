// Resolves calls of functions, and the functions that `map` and its kin are given.
#include <fmt/core.h>

#include <array>

#include "lang/check/resolver.hpp"
#include "lang/syntax/builtins.hpp"

namespace jertl::lang {
namespace {

std::vector<std::string> function_names(const Environment& environment) {
  std::vector<std::string> names{"collect"};
  for (const Function& function : environment.functions) names.push_back(function.name);
  for (const auto& [name, arity] : environment.settings.host_functions) names.push_back(name);
  for (const BuiltinSignature& builtin : builtin_signatures()) names.emplace_back(builtin.name);
  return names;
}

struct ForeignName {
  std::string_view names;
  std::string_view hint;
};

/// What other languages call things.
constexpr auto kForeignNames = std::to_array<ForeignName>({
    {" length size ", "did you mean `len`?"},
    {" contains includes has has_key member ", "`x in y` looks in an array, an object's keys or a string"},
    {" now today time random rand uuid ", "rules have no clock and no randomness; give such a value as a fact"},
    {" str string ", "did you mean `to_string`?"},
    {" int number float ", "`to_number` and `to_float` read a string, and `floor`, `ceil` and `round` give integers"},
    {" mean average ", "did you mean `avg`?"},
    {" distinct set ", "did you mean `unique`?"},
    {" substr substring ", "did you mean `slice`?"},
    {" first last ", "`xs[0]` is the first element, and `xs[-1]` the last"},
    {" pow mod ", "`a ^ b` is a power, and `a % b` a remainder"},
    {" append ", "`concat(a, b)` joins strings, and `[*xs, *ys]` arrays"},
    {" ln ", "did you mean `log`?"},
    {" strftime strptime ", "`format_date` writes a date, and `parse_date` reads one"},
    {" coalesce default ", "`a ?? b` is `b` where `a` is null"},
    {" exists ", "`exists` is a condition, and stands outside `<<` and `>>`"},
});

Hints explain_unknown_function(const std::string& name, Environment& environment) {
  for (const auto& [names, hint] : kForeignNames) {
    if (names.find(' ' + name + ' ') != std::string_view::npos) return {std::string(hint)};
  }
  return environment.report.suggest(name, [&] { return function_names(environment); });
}

/// What a function takes, and how to say so.
struct Arity {
  std::size_t fewest;
  std::size_t most;
  std::string words() const {
    if (most > fewest + 1) return "at least " + count_arguments(fewest);
    return (fewest == most ? "" : fmt::format("{} or ", fewest)) + count_arguments(most);
  }
};

}  // namespace

std::optional<std::size_t> Environment::find_function(std::string_view name) const {
  const auto found = function_numbers.find(name);
  return found == function_numbers.end() ? std::nullopt : std::optional(found->second);
}

std::optional<FunctionName> Resolver::function_named(const Word& name, std::size_t arguments, bool is_called) {
  const std::string text(name.text);
  if (const std::optional<std::size_t> number = environment_.find_function(text)) {
    const Function& function = environment_.functions[*number];
    report_.mention(function.is_table ? Role::table : (function.is_matcher ? Role::matcher : Role::transform), name);
    environment_.named_functions.push_back(*number);
    if (function.is_table && arguments != 1) {
      report_.error(name.span,
                    fmt::format("the table `{}` takes one object, but is given {}", text, count_arguments(arguments)),
                    {fmt::format(R"(name the inputs, as in `{}({{"kg": kg, ...}})`)", text)});
    } else if (arguments == 0) {
      report_.error(name.span, fmt::format("`{}` needs an argument to match", text));
    }
    return FunctionName{Callee::declared, text, *number};
  }
  const auto host = environment_.settings.host_functions.find(text);
  const bool is_host = host != environment_.settings.host_functions.end();
  const BuiltinSignature* builtin = is_host ? nullptr : find_builtin_signature(text);
  if (!is_host && builtin == nullptr) {
    report_.error(name.span, fmt::format("there is no function `{}`", text),
                  explain_unknown_function(text, environment_));
    return std::nullopt;
  }
  if (!is_host) report_.mention(Role::builtin, name);
  const Arity arity =
      is_host ? Arity{host->second, host->second} : Arity{builtin->fewest_arguments(), builtin->most_arguments()};
  if (arguments < arity.fewest || arguments > arity.most) {
    Hints hints;
    if (!is_host) hints.push_back(fmt::format("it is `{}({})`", text, builtin->parameters));
    if (!is_host && builtin->parameters == "xs" && arguments > 1)
      hints.push_back(fmt::format("it takes one array, as in `{}([a, b])`", text));
    if (!is_called) hints.push_back(fmt::format("write an inline function, such as `x --> {}(x, ...)`", text));
    report_.error(name.span, fmt::format("`{}` takes {}, but is given {}", text, arity.words(), arguments),
                  std::move(hints));
  }
  return FunctionName{is_host ? Callee::host : Callee::builtin, text};
}

Expression Resolver::call(const Term& term) {
  const std::optional<FunctionName> function = function_named(term.word, term.parts.size(), true);
  const bool takes_function =
      function && function->callee == Callee::builtin && find_builtin_signature(function->name)->takes_function();
  if (takes_function && term.parts.size() > 1 && term.parts[1].shape == Shape::inline_function &&
      term.parts[0].shape != Shape::inline_function) {
    return refuse(term.parts[1], fmt::format("`{}` takes its function first", function->name),
                  {fmt::format("it is `{}({})`", function->name, find_builtin_signature(function->name)->parameters)});
  }
  Call result{.function = function.value_or(FunctionName{})};
  result.arguments.reserve(term.parts.size());
  for (const Term& argument : term.parts) {
    const bool is_function =
        takes_function ? result.arguments.empty() : !function && argument.shape == Shape::inline_function;
    result.arguments.push_back(is_function ? function_argument(argument) : expression(argument));
  }
  return {std::move(result), term.span};
}

Expression Resolver::function_argument(const Term& term) {
  switch (term.shape) {
    case Shape::name: return {function_named(term.word, 1, false).value_or(FunctionName{}), term.span};
    case Shape::inline_function: return inline_function(term.parts[0], &term.parts[1], term.span);
    case Shape::array:
    case Shape::object:
    case Shape::named:
    case Shape::alternatives: return inline_function(term, nullptr, term.span);
    default:
      return refuse(term, "expected a function here",
                    {"give a function's name, `pattern --> expression`, or an array or object pattern"});
  }
}

Expression Resolver::inline_function(const Term& from, const Term* result, Span span) {
  if (from.shape == Shape::name && is_bound(from.word.text)) {
    report_.warn(from.span,
                 fmt::format("`{}` is already bound, so this function matches only that one value", from.word.text),
                 {"give the function's variable a new name"});
  }
  InlineFunction function;
  scope_.locally([&] {
    function.pattern = share(pattern(from));
    if (result != nullptr) function.result = share(expression(*result));
  });
  return {std::move(function), span};
}

}  // namespace jertl::lang
