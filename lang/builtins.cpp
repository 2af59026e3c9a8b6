// The table of built-in functions.
#include "lang/builtins.hpp"

#include <algorithm>
#include <array>

namespace jertl::lang {
namespace {

constexpr auto kSignatures = std::to_array<BuiltinSignature>({
    {"map", "f, xs"},
    {"filter", "f, xs"},
    {"reduce", "f, xs, start"},
    {"any", "f, xs"},
    {"all", "f, xs"},
    {"sort", "xs"},
    {"sort_by", "f, xs"},
    {"unique", "xs"},
    {"reverse", "xs"},
    {"flatten", "xs"},
    {"enumerate", "xs"},
    {"range", "from, to"},
    {"slice", "xs, from, to"},
    {"count", "xs"},
    {"sum", "xs"},
    {"min", "xs"},
    {"max", "xs"},
    {"avg", "xs"},
    {"floor", "x"},
    {"ceil", "x"},
    {"round", "x, places", true},
    {"abs", "x"},
    {"div", "a, b"},
    {"sqrt", "x"},
    {"len", "x"},
    {"lower", "s"},
    {"upper", "s"},
    {"trim", "s"},
    {"starts_with", "s, t"},
    {"ends_with", "s, t"},
    {"split", "s, sep"},
    {"join", "xs, sep"},
    {"char", "n"},
    {"code", "s"},
    {"matches", "s, re"},
    {"captures", "s, re"},
    {"find_all", "s, re"},
    {"replace", "s, re, with"},
    {"keys", "o"},
    {"values", "o"},
    {"entries", "o"},
    {"object", "pairs"},
    {"map_values", "f, o"},
    {"walk", "f, x"},
    {"type", "x"},
    {"to_string", "x"},
    {"to_number", "x"},
    {"to_float", "x"},
    {"fixed", "x, places"},
    {"days_between", "a, b"},
    {"years_between", "a, b"},
    {"seconds_between", "a, b"},
    {"add_days", "d, n"},
    {"add_months", "d, n"},
    {"year", "d"},
    {"month", "d"},
    {"day", "d"},
    {"weekday", "d"},
    {"parse_date", "s, format"},
});

}  // namespace

std::size_t BuiltinSignature::most_arguments() const {
  return 1 + static_cast<std::size_t>(std::ranges::count(parameters, ','));
}

std::span<const BuiltinSignature> builtin_signatures() { return kSignatures; }

const BuiltinSignature* find_builtin_signature(std::string_view name) {
  const auto* found = std::ranges::find(kSignatures, name, &BuiltinSignature::name);
  return found == kSignatures.end() ? nullptr : found;
}

}  // namespace jertl::lang
