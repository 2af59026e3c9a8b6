// The table of built-in functions.
#include "lang/syntax/builtins.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace jertl::lang {
namespace {

constexpr auto kSignatures = std::to_array<BuiltinSignature>({
    {"map", "f, xs", "The result of `f` for each element that it matches."},
    {"filter", "f, xs", "The elements for which `f` gives a truthy result."},
    {"reduce", "f, xs, start", "Folds from the left: `f` is given `[so_far, element]`."},
    {"any", "f, xs", "Whether `f` is truthy for some element."},
    {"all", "f, xs", "Whether `f` is truthy for every element."},
    {"sort", "xs", "The elements in value order."},
    {"sort_by", "f, xs", "The elements in the order of what `f` gives for them."},
    {"unique", "xs", "The distinct elements, in value order."},
    {"reverse", "xs", "The elements from last to first."},
    {"flatten", "xs", "The array with one level of nesting less."},
    {"enumerate", "xs", "`[index, element]` pairs, counted from 0."},
    {"range", "from, to", "The integers from `from` up to, but without, `to`."},
    {"slice", "xs, from, to", "A part of an array or a string; negative positions count from the end."},
    {"count", "xs", "The number of elements."},
    {"sum", "xs", "The exact total, without nulls; 0 for `[]`."},
    {"min", "xs", "The first element in value order; null for `[]`."},
    {"max", "xs", "The last element in value order; null for `[]`."},
    {"avg", "xs", "The mean, as a float and without nulls; null for `[]`."},
    {"median", "xs", "The middle number, as a float and without nulls; null for `[]`."},
    {"floor", "x, places", "Rounds down: to an integer, or to `places` decimals if given.", true},
    {"ceil", "x, places", "Rounds up: to an integer, or to `places` decimals if given.", true},
    {"round", "x, places", "To an integer, or to `places` decimals if given; halves go away from zero.", true},
    {"round_even", "x, places", "As `round`, but halves go to the even digit.", true},
    {"abs", "x", "The number without its sign."},
    {"div", "a, b", "The quotient, rounded down."},
    {"sqrt", "x", "The square root, as a float."},
    {"exp", "x", "e to the power of `x`."},
    {"log", "x", "The natural logarithm."},
    {"len", "x", "The size of an array or an object, or a string's code points."},
    {"lower", "s", "The string in lower case."},
    {"upper", "s", "The string in upper case."},
    {"trim", "s", "The string without white space at its ends."},
    {"starts_with", "s, t", "Whether `s` starts with `t`."},
    {"ends_with", "s, t", "Whether `s` ends with `t`."},
    {"split", "s, sep", "The parts between separators; the code points for an empty one."},
    {"join", "xs, sep", "The strings, with `sep` between them."},
    {"char", "n", "The string of one code point."},
    {"code", "s", "The number of the first code point."},
    {"concat", "a, b, ...", "Any values as one string, each as by `to_string`."},
    {"normalize", "s", "The string in Unicode's composed form, NFC."},
    {"matches", "s, re", "Whether the regular expression matches anywhere in `s`."},
    {"captures", "s, re", "The groups of the first match, or null."},
    {"find_all", "s, re", "The text of each match."},
    {"replace", "s, re, with", "`s` with every match replaced."},
    {"keys", "o", "The keys, sorted."},
    {"values", "o", "The values, in the order of the sorted keys."},
    {"entries", "o", "`[key, value]` pairs, in the order of the sorted keys."},
    {"object", "pairs", "The object of `[key, value]` pairs."},
    {"map_values", "f, o", "The object with `f` applied to each value."},
    {"walk", "f, x", "`x` with each part that `f` matches replaced, from the inside out."},
    {"type", "x", "One of null, boolean, integer, float, string, array and object, as a string."},
    {"to_string", "x", "A string as it is; anything else as compact JSON."},
    {"to_number", "x", "A number as it is, or the number that a string spells."},
    {"to_float", "x", "A number, or the one that a string spells, as a float."},
    {"fixed", "x, places", "The number as a string with that many decimals."},
    {"days_between", "a, b", "Whole days from `a` to `b`."},
    {"months_between", "a, b", "Whole months from `a` to `b`."},
    {"years_between", "a, b", "Whole years from `a` to `b`."},
    {"seconds_between", "a, b", "Whole seconds from `a` to `b`."},
    {"add_seconds", "t, n", "The time `n` seconds later, with the same offset."},
    {"add_days", "d, n", "The date `n` days later."},
    {"add_months", "d, n", "The date `n` months later, at most the last of its month."},
    {"add_years", "d, n", "The date `n` years later, at most the last of its month."},
    {"year", "d", "The year of an ISO 8601 date."},
    {"month", "d", "The month of an ISO 8601 date, from 1."},
    {"day", "d", "The day of the month of an ISO 8601 date."},
    {"weekday", "d", "The day of the week; Monday is 1."},
    {"hour", "t", "The hour of an ISO 8601 time, as written."},
    {"minute", "t", "The minute of an ISO 8601 time."},
    {"second", "t", "The whole seconds of an ISO 8601 time."},
    {"instant", "t", "The seconds since 1970, by which times compare."},
    {"from_instant", "n", "The time `n` seconds after 1970 began, in UTC."},
    {"in_zone", "t, zone", "The same instant on the clocks of a zone such as `Europe/Paris`."},
    {"from_zone", "t, zone", "A time without an offset, read on the zone's clocks and given their offset."},
    {"format_date", "t, format", "An ISO 8601 date, written by a format such as `%d %b %Y`."},
    {"parse_date", "s, format", "The date in ISO 8601, read by a format such as `%d/%m/%Y`."},
});

}  // namespace

std::size_t BuiltinSignature::most_arguments() const {
  if (takes_any_number()) return std::numeric_limits<std::size_t>::max();
  return 1 + static_cast<std::size_t>(std::ranges::count(parameters, ','));
}

std::span<const BuiltinSignature> builtin_signatures() { return kSignatures; }

const BuiltinSignature* find_builtin_signature(std::string_view name) {
  const auto* found = std::ranges::find(kSignatures, name, &BuiltinSignature::name);
  return found == kSignatures.end() ? nullptr : found;
}

}  // namespace jertl::lang
