#include "tools/cli/explain/fact_text.hpp"

#include <fmt/core.h>

#include "jertl/json.hpp"

namespace jertl::cli {

std::string fact_text(const Fact& fact, const Limits& limits) {
  const std::string value = to_json(fact.value, limits);
  if (const std::size_t slash = fact.kind.find('/'); slash != std::string::npos) {
    return fmt::format("O=O=O {} {}", fact.kind.substr(0, slash), value);
  }
  return fmt::format("{}{} {}", fact.key ? to_json(*fact.key, limits) + '@' : "", fact.kind, value);
}

boost::json::object envelope_of(const Fact& fact) {
  boost::json::object envelope{{"kind", fact.kind}};
  if (fact.key) envelope["key"] = *fact.key;
  envelope["value"] = fact.value;
  return envelope;
}

std::string bindings_text(const boost::json::object& bindings, const Limits& limits) {
  std::string text;
  for (const auto& [name, value] : bindings) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", std::string_view(name), clipped(to_json(value, limits)));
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

}  // namespace jertl::cli
