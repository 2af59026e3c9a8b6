#include "engine/eval/discrimination/value_set.hpp"

#include <limits>

namespace jertl::engine {
namespace {

ValuePlace place_of_integer(store::Wide integer) {
  const auto rounded = static_cast<double>(integer);
  return {ValuePlace::Sort::number, rounded, static_cast<std::int32_t>(integer - static_cast<store::Wide>(rounded))};
}

ValuePlace place_of_truth(bool truth) { return {truth ? ValuePlace::Sort::yes : ValuePlace::Sort::no}; }

}  // namespace

ValuePlace ValuePlace::of(const Pool& pool, Value value) {
  if (value.is_none()) return {};
  switch (pool.type(value)) {
    case store::Type::null: return {Sort::null};
    case store::Type::boolean: return place_of_truth(value == Value::boolean(true));
    case store::Type::integer: return place_of_integer(pool.as_integer(value));
    case store::Type::floating: return {Sort::number, pool.as_double(value)};
    case store::Type::string: return {.sort = Sort::string, .text = std::string(pool.text(value))};
    default: return {Sort::compound};
  }
}

ValuePlace ValuePlace::of(const lang::Literal& literal) {
  return std::visit(Overloaded{
                        [](std::nullptr_t) { return ValuePlace{Sort::null}; },
                        [](bool truth) { return place_of_truth(truth); },
                        [](std::int64_t number) { return place_of_integer(number); },
                        [](std::uint64_t number) { return place_of_integer(number); },
                        [](double number) {
                          return ValuePlace{Sort::number, number};
                        },
                        [](const std::string& text) { return ValuePlace{.sort = Sort::string, .text = text}; },
                        [](const auto&) { return ValuePlace{Sort::compound}; },
                    },
                    literal.value);
}

ValueSet& ValueSet::add(const ValuePlace& constant) {
  cuts_.push_back({constant, false});
  cuts_.push_back({constant, true});
  return *this;
}

ValueSet& ValueSet::add_range(const std::optional<End>& low, const std::optional<End>& high) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  const ValuePlace::Sort sort = low ? low->place.sort : high.value_or(End{}).place.sort;
  if ((high && high->place.sort != sort) || (sort != ValuePlace::Sort::number && sort != ValuePlace::Sort::string))
    return *this;
  const bool of_strings = sort == ValuePlace::Sort::string;
  orders_strings_ = orders_strings_ || of_strings;
  cuts_.push_back(low ? ValueCut{low->place, !low->inclusive} : ValueCut{{sort, of_strings ? 0 : -kInfinity}});
  cuts_.push_back(high ? ValueCut{high->place, high->inclusive}
                       : ValueCut{of_strings ? ValuePlace{ValuePlace::Sort::compound} : ValuePlace{sort, kInfinity}});
  return *this;
}

ValueSet& ValueSet::add_prefix(std::string_view prefix) {
  const End low{{.sort = ValuePlace::Sort::string, .text = std::string(prefix)}};
  if (prefix.empty()) return add_range(low, std::nullopt);
  End high{low.place, false};
  ++high.place.text.back();  // UTF-8 has no byte 0xFF
  return add_range(low, high);
}

ValueSet& ValueSet::negate() {
  negated_ = !negated_;
  return *this;
}

}  // namespace jertl::engine
