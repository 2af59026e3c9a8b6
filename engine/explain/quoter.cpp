#include "engine/explain/quoter.hpp"

#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine::explain {
namespace {

/// The length of the string literal that `text` starts with.
std::size_t literal_length(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

}  // namespace

std::string Quoter::text(Span span) const {
  std::string_view rest = std::string_view(files_[span.file].text).substr(span.begin, span.end - span.begin);
  std::string line;
  while (!rest.empty()) {
    std::size_t length = 1;
    if (rest.starts_with("//")) {
      length = std::min(rest.find('\n'), rest.size());
    } else if (rest.front() == ' ' || rest.front() == '\t' || rest.front() == '\n') {
      if (!line.ends_with(' ')) line += ' ';
    } else {
      if (rest.front() == '"') length = literal_length(rest);
      line += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return line;
}

Location Quoter::location(Span span) const { return to_location(span, files_); }

std::string Quoter::brief(Value value) const {
  constexpr std::size_t kWidth = 60;
  return store::brief_json(program_.context.pool, value, kWidth);
}

boost::json::value Quoter::copy(Value value) const {
  store::reserve_copy(program_.context.pool, value, sizeof(boost::json::value), program_.context.budget);
  return to_boost(program_.context.pool, value);
}

Fact Quoter::fact(const FactRef& fact) const {
  Fact made{program_.schema.relation(*fact.kind).kind.name, copy(fact.value())};
  if (!fact.key().is_none() && !program_.schema.relation(*fact.kind).declares_key()) made.key.emplace(copy(fact.key()));
  return made;
}

boost::json::object Quoter::named(const std::vector<Slot>& slots, const lang::Variables& variables,
                                  const Bindings& bindings) const {
  boost::json::object values;
  for (const Slot slot : slots) {
    const std::size_t at = lang::index_of(slot);
    if (!bindings[at].is_none()) values.emplace(variables[at].name, copy(bindings[at]));
  }
  return values;
}

}  // namespace jertl::engine::explain
