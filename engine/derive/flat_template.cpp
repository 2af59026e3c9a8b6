#include "engine/derive/flat_template.hpp"

#include <algorithm>
#include <map>

namespace jertl::engine {

const lang::Expression& without_brackets(const lang::Expression& expression) {
  const auto* embedded = std::get_if<lang::Embedded>(&expression.node);
  return embedded != nullptr ? without_brackets(*embedded->inner) : expression;
}

std::optional<FlatTemplate> flat_template(const lang::Expression& written) {
  const lang::Expression& whole = without_brackets(written);
  FlatTemplate flat;
  if (const auto* array = std::get_if<lang::ArrayExpression>(&whole.node)) {
    flat.form.sort = TupleForm::Sort::array;
    for (const lang::Expression& element : array->elements) flat.columns.push_back(&element);
  } else if (const auto* object = std::get_if<lang::ObjectExpression>(&whole.node)) {
    flat.form.sort = TupleForm::Sort::object;
    std::map<std::string, const lang::Expression*> fields;
    for (std::size_t at = 0; at < object->keys.size(); ++at) {
      if (!fields.emplace(object->keys[at], &object->values[at]).second) return std::nullopt;
    }
    for (const auto& [key, value] : fields) {
      flat.form.keys.push_back(key);
      flat.columns.push_back(value);
    }
  } else {
    flat.columns.push_back(&whole);
  }
  flat.form.width = static_cast<unsigned>(flat.columns.size());
  const auto is_spread = [](const lang::Expression* part) { return std::holds_alternative<lang::Spread>(part->node); };
  if (flat.columns.empty() || flat.columns.size() > store::kMostColumns ||
      std::ranges::any_of(flat.columns, is_spread)) {
    return std::nullopt;
  }
  return flat;
}

}  // namespace jertl::engine
