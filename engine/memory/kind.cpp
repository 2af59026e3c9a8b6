#include "engine/memory/kind.hpp"

#include <charconv>

#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

constexpr std::string_view kPairsMark = "$pairs";

/// Reads what Kind::pairs_name() put after the mark: nothing, or `:LENGTH:` and the two keys.
PairKeys parse_pair_keys(std::string_view text) {
  const std::size_t colon = text.find(':', 1);
  if (colon == std::string_view::npos) return std::nullopt;
  std::size_t length = 0;
  std::from_chars(text.data() + 1, text.data() + colon, length);
  text.remove_prefix(colon + 1);
  length = std::min(length, text.size());
  return std::array{std::string(text.substr(0, length)), std::string(text.substr(length))};
}

}  // namespace

std::pair<std::optional<store::Shape>, bool> Pairs::layout() {
  if (keys_ && !shape_) {
    const Pool::Pinning pinning(pool_);
    const std::array keys{pool_.string((*keys_)[0]), pool_.string((*keys_)[1])};
    shape_ = pool_.shape(keys);
    swapped_ = pool_.keys(*shape_)[0] != keys[0];
  }
  return {shape_, swapped_};
}

Value Pairs::value(Value first, Value second) {
  const auto [shape, swapped] = layout();
  const std::array columns{swapped ? second : first, swapped ? first : second};
  return shape ? pool_.object(*shape, columns) : pool_.array(columns);
}

Path Pairs::column_path(int column) const {
  if (!keys_) return Path{}.then({Path::Step::Move::element, Value::small(column)});
  const Pool::Pinning pinning(pool_);
  return Path{}.then({Path::Step::Move::field, pool_.string((*keys_)[column])});
}

Kind::Kind(Pool& pool, std::string stored_name, std::size_t place)
    : name(std::move(stored_name)), number(place), rows(pool) {
  const std::size_t mark = std::min(name.find('$'), name.size());
  const std::string_view suffix = std::string_view(name).substr(mark);
  if (suffix.starts_with(kPairsMark)) {
    pairs = std::make_unique<Pairs>(pool, parse_pair_keys(suffix.substr(kPairsMark.size())));
  }
  if ((suffix.empty() || pairs) && name.find('/') >= mark) shown = name.substr(0, mark);
}

std::string Kind::pairs_name(const std::string& name, const PairKeys& keys) {
  const std::string marked = name + std::string(kPairsMark);
  return keys ? marked + ":" + std::to_string((*keys)[0].size()) + ":" + (*keys)[0] + (*keys)[1] : marked;
}

Value FactRef::at(const Path& path, const Pool& pool) const {
  if (!is_pair()) return store::value_at(pool, path, first, second);
  if (path.of_key) return Value::none();
  if (path.steps.empty()) return value();
  const Value operand = path.steps.front().operand;
  const PairKeys& keys = kind->pairs->keys();
  Value found = Value::none();
  for (int column = 0; column < 2; ++column) {
    const bool is_column = keys ? operand.is_string() && pool.text(operand) == (*keys)[column]
                                : operand == Value::small(column) || operand == Value::small(column - 2);
    if (is_column) found = column == 0 ? first : second;
  }
  for (const Path::Step step : std::span(path.steps).subspan(1)) found = store::descend(pool, found, step);
  return found;
}

std::string FactRef::describe(const Pool& pool) const {
  const std::string text = store::brief_json(pool, value());
  if (kind->shown.empty()) return "O=O=O " + kind->name.substr(0, kind->name.find('/')) + " " + text;
  return kind->shown + " " + text;
}

}  // namespace jertl::engine
