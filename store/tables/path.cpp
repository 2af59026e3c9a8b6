#include "store/tables/path.hpp"

#include <algorithm>

#include "store/formats/json/json_writer.hpp"

namespace jertl::store {
namespace {

void gather_along(const Pool& pool, Value at, std::span<const Path::Step> steps, std::vector<Value>& found) {
  for (; !steps.empty() && !at.is_none(); steps = steps.subspan(1)) {
    if (steps.front().move != Path::Step::Move::each) {
      at = descend(pool, at, steps.front());
      continue;
    }
    if (at.is_array()) {
      for (const Value element : pool.elements(at)) gather_along(pool, element, steps.subspan(1), found);
    }
    return;
  }
  if (!at.is_none()) found.push_back(at);
}

}  // namespace

bool Path::branches() const {
  return std::ranges::any_of(steps, [](Step step) { return step.move == Step::Move::each; });
}

std::pair<Path, Path> Path::split_at_element() const {
  const auto rest = std::ranges::find(steps.rbegin(), steps.rend(), Step::Move::each, &Step::move).base();
  return {{of_key, {steps.begin(), rest}}, {false, {rest, steps.end()}}};
}

Path Path::then(Step step) const {
  Path longer = *this;
  longer.steps.push_back(step);
  return longer;
}

std::string Path::to_string(const Pool& pool) const {
  std::string text = of_key ? "@" : "";
  for (const Step step : steps) {
    switch (step.move) {
      case Step::Move::field: text += "." + to_json(pool, step.operand); break;
      case Step::Move::element: text += "[" + std::to_string(step.operand.small()) + "]"; break;
      case Step::Move::each: text += "[]"; break;
    }
  }
  return text.empty() ? "." : text;
}

Value descend(const Pool& pool, Value from, Path::Step step) {
  if (step.move == Path::Step::Move::field) return from.is_object() ? pool.field(from, step.operand) : Value::none();
  if (!from.is_array()) return Value::none();
  const auto elements = pool.elements(from);
  const std::int64_t written = step.operand.small();
  const auto index = static_cast<std::size_t>(written < 0 ? written + std::ssize(elements) : written);
  return index < elements.size() ? elements[index] : Value::none();
}

Value value_at(const Pool& pool, const Path& path, Value value, Value key) {
  Value at = path.of_key ? key : value;
  for (const Path::Step step : path.steps) at = descend(pool, at, step);
  return at;
}

void values_at(const Pool& pool, const Path& path, Value value, Value key, std::vector<Value>& found) {
  gather_along(pool, path.of_key ? key : value, path.steps, found);
}

}  // namespace jertl::store
