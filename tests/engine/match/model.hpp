// A slow and obvious matcher, which tries every split of every array and copies its bindings at every step.
#pragma once

#include <boost/json/value.hpp>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace jertl::model {

using boost::json::array;
using boost::json::object;
using boost::json::value;

struct Pattern {
  enum class Sort { literal, variable, splat, list, dictionary, unequal, named, either };

  Sort sort;
  std::string name;  // of a variable, a splat or a rest; "_" binds nothing
  value literal;
  std::vector<Pattern> parts;
  std::vector<std::string> keys;
};

using Found = std::function<void(const object& bindings)>;

inline void bind_name(const std::string& name, const value& focus, object bindings, const Found& found) {
  if (name == "_" || bindings.emplace(name, focus).first->value() == focus) found(bindings);
}

inline void match(const Pattern& pattern, const value& focus, const object& bindings, const Found& found);

inline void match_elements(std::span<const Pattern> parts, std::span<const value> elements, const object& bindings,
                           const Found& found) {
  if (parts.empty()) {
    if (elements.empty()) found(bindings);
    return;
  }
  const auto after = [&](std::size_t count) {
    return [&, count](const object& more) { match_elements(parts.subspan(1), elements.subspan(count), more, found); };
  };
  if (parts[0].sort != Pattern::Sort::splat) {
    if (!elements.empty()) match(parts[0], elements[0], bindings, after(1));
    return;
  }
  for (std::size_t count = 0; count <= elements.size(); ++count) {
    bind_name(parts[0].name, array(elements.data(), elements.data() + count), bindings, after(count));
  }
}

inline void match_members(const Pattern& pattern, std::size_t index, object rest, const object& bindings,
                          const Found& found) {
  if (index == pattern.keys.size()) return bind_name(pattern.name, rest, bindings, found);
  if (!rest.contains(pattern.keys[index])) return;
  const value member = rest.at(pattern.keys[index]);
  rest.erase(pattern.keys[index]);
  match(pattern.parts[index], member, bindings,
        [&](const object& more) { match_members(pattern, index + 1, rest, more, found); });
}

inline void match(const Pattern& pattern, const value& focus, const object& bindings, const Found& found) {
  switch (pattern.sort) {
    case Pattern::Sort::literal:
      if (focus == pattern.literal) found(bindings);
      break;
    case Pattern::Sort::variable:
    case Pattern::Sort::splat: bind_name(pattern.name, focus, bindings, found); break;
    case Pattern::Sort::list:
      if (focus.is_array()) match_elements(pattern.parts, focus.as_array(), bindings, found);
      break;
    case Pattern::Sort::dictionary:
      if (focus.is_object()) match_members(pattern, 0, focus.as_object(), bindings, found);
      break;
    case Pattern::Sort::unequal:
      if (focus != bindings.at(pattern.name)) found(bindings);
      break;
    case Pattern::Sort::named:
      bind_name(pattern.name, focus, bindings,
                [&](const object& more) { match(pattern.parts[0], focus, more, found); });
      break;
    case Pattern::Sort::either:
      for (const Pattern& part : pattern.parts) match(part, focus, bindings, found);
      break;
  }
}

}  // namespace jertl::model
