#include "engine/memory/tuple_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace jertl::engine {
namespace {

using Sort = TupleForm::Sort;

constexpr std::string_view kValues = "$values";
constexpr std::string_view kArrays = "$arrays";
constexpr std::string_view kObjects = "$objects";
constexpr std::string_view kPairs = "$pairs";

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Takes `:NUMBER`.
unsigned take_number(std::string_view& text) {
  unsigned number = 0;
  take_prefix(text, ":");
  text.remove_prefix(static_cast<std::size_t>(std::from_chars(text.begin(), text.end(), number).ptr - text.begin()));
  return number;
}

/// Takes `:LENGTH:KEY`.
std::string take_key(std::string_view& text) {
  const unsigned length = take_number(text);
  take_prefix(text, ":");
  std::string key(text.substr(0, length));
  text.remove_prefix(key.size());
  return key;
}

std::optional<TupleForm> read_suffix(std::string_view text) {
  if (text == kValues) return TupleForm{};
  if (text == kPairs) return TupleForm{Sort::array, 2};
  if (take_prefix(text, kArrays)) return TupleForm{Sort::array, take_number(text)};
  if (take_prefix(text, kPairs)) return TupleForm{Sort::object, 2, {take_key(text), std::string(text)}};
  if (!take_prefix(text, kObjects)) return std::nullopt;
  TupleForm form{Sort::object, 0};
  for (; text.starts_with(':'); ++form.width) form.keys.push_back(take_key(text));
  return form;
}

}  // namespace

std::string TupleForm::suffix() const {
  if (sort == Sort::value) return std::string(kValues);
  if (sort == Sort::array) return width == 2 ? std::string(kPairs) : fmt::format("{}:{}", kArrays, width);
  if (width == 2) return fmt::format("{}:{}:{}{}", kPairs, keys[0].size(), keys[0], keys[1]);
  std::string text(kObjects);
  for (const std::string& key : keys) text += fmt::format(":{}:{}", key.size(), key);
  return text;
}

std::optional<TupleForm> TupleForm::from_suffix(std::string_view suffix) {
  std::optional<TupleForm> form = read_suffix(suffix);
  if (!form || form->width == 0 || form->width > store::kMostColumns) return std::nullopt;
  return std::ranges::adjacent_find(form->keys, std::greater_equal()) == form->keys.end() ? form : std::nullopt;
}

// It waits until a fact is asked for, so that the rules have had their say in the order of the keys.
void TupleFacts::find_shape() {
  const Pool::Pinning pinning(pool_);
  std::vector<Value> keys;
  for (const std::string& key : form_.keys) keys.push_back(pool_.string(key));
  shape_ = pool_.shape(keys);
  for (const Value key : keys) places_.push_back(static_cast<unsigned>(pool_.position(shape_, key)));
}

store::Shape TupleFacts::arrange(const Value* tuple, Value* values) {
  if (places_.empty()) find_shape();
  for (const unsigned place : places_) values[place] = *tuple++;
  return shape_;
}

Value TupleFacts::pack(const Value* tuple) {
  if (form_.sort != Sort::object) return form_.sort == Sort::value ? *tuple : pool_.array({tuple, form_.width});
  store::ValueTuple values;
  return pool_.object(arrange(tuple, values.data()), {values.data(), form_.width});
}

bool TupleFacts::unpack(Value fact, Value* tuple) {
  if (form_.sort == Sort::value) {
    *tuple = fact;
    return true;
  }
  if (form_.sort == Sort::array) {
    if (!fact.is_array() || pool_.elements(fact).size() != form_.width) return false;
    std::ranges::copy(pool_.elements(fact), tuple);
    return true;
  }
  if (places_.empty()) find_shape();
  if (!fact.is_object() || pool_.shape_of(fact) != shape_) return false;
  for (const unsigned place : places_) *tuple++ = pool_.elements(fact)[place];
  return true;
}

std::optional<unsigned> TupleFacts::column_at(const store::Path& path) const {
  if (path.of_key || path.steps.size() != (form_.sort == Sort::value ? 0 : 1)) return std::nullopt;
  if (form_.sort == Sort::value) return 0;
  const Value operand = path.steps.front().operand;
  std::int64_t column = -1;
  if (form_.sort == Sort::array && operand.is_small()) {
    column = operand.small() < 0 ? operand.small() + form_.width : operand.small();
  } else if (form_.sort == Sort::object && operand.is_string()) {
    column = std::ranges::find(form_.keys, pool_.text(operand)) - form_.keys.begin();
  }
  return column >= 0 && column < form_.width ? std::optional(static_cast<unsigned>(column)) : std::nullopt;
}

}  // namespace jertl::engine
