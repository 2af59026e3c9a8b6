// Runs one-shot operations on JSON text, and gives their answers as text, separated by spaces.
#pragma once

#include <string>

#include "jertl/json.hpp"
#include "jertl/processors.hpp"

namespace jertl::answers {

inline boost::json::object object_of(const std::string& text) { return parse_json(text).as_object(); }

template <class Item, class Part>
std::string listed(Results<Item> results, Part part) {
  std::string text;
  for (const Item& result : results) text += (text.empty() ? "" : " ") + to_json(std::invoke(part, result));
  return text;
}

inline std::string matches(const std::string& pattern, const std::string& value, const ProcessorOptions& options = {}) {
  return listed(Matcher(pattern, options).match_all(parse_json(value)), &Match::bindings);
}

inline std::string collations(const std::string& conditions, const std::string& bindings) {
  return listed(Collator(conditions).collate_all(object_of(bindings)), &Collation::bindings);
}

inline std::string inferences(const std::string& rule, const std::string& bindings) {
  return listed(Rule(rule).infer_all(object_of(bindings)), &Inference::fills);
}

inline std::string value_of(const std::string& expression, const ProcessorOptions& options = {}) {
  return to_json(Filler("<< " + expression + " >>", options).fill());
}

/// The whole message of the run's error.
inline std::string error_of(const std::string& expression, const ProcessorOptions& options = {}) {
  try {
    return "no error, but " + value_of(expression, options);
  } catch (const RunError& error) {
    return error.what();
  }
}

}  // namespace jertl::answers
