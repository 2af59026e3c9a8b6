#include "engine/explain/forms/fact_text.hpp"

#include <fmt/core.h>

#include "jertl/json.hpp"
#include "store/values/pool.hpp"

namespace jertl::engine::explain {

std::string json_text(const boost::json::value& value) { return to_json(value, {.max_depth = store::kDeepestValue}); }

std::string fact_text(const Fact& fact) {
  const std::string value = json_text(fact.value);
  if (const std::size_t slash = fact.kind.find('/'); slash != std::string::npos) {
    return fmt::format("O=O=O {} {}", fact.kind.substr(0, slash), value);
  }
  return fmt::format("{}{} {}", fact.key ? json_text(*fact.key) + '@' : "", fact.kind, value);
}

boost::json::object envelope_of(const Fact& fact) {
  boost::json::object envelope{{"kind", fact.kind}};
  if (fact.key) envelope["key"] = *fact.key;
  envelope["value"] = fact.value;
  return envelope;
}

std::string bindings_text(const boost::json::object& bindings) {
  std::string text;
  for (const auto& [name, value] : bindings) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", std::string_view(name), clipped(json_text(value)));
  }
  return text;
}

std::string place_text(const Location& location) { return fmt::format("{}:{}", location.file, location.line); }

std::string clipped(std::string text) {
  constexpr std::size_t kWidth = 200;
  if (text.size() <= kWidth) return text;
  std::size_t end = kWidth;
  while ((static_cast<unsigned char>(text[end]) & 0xC0) == 0x80) --end;  // inside a character
  text.resize(end);
  return text + "...";
}

}  // namespace jertl::engine::explain
