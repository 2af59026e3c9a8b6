#include "engine/memory/kind.hpp"

#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
Kind::Kind(Pool& pool, store::Domain& domain, std::string stored_name, std::size_t place)
    : name(std::move(stored_name)), number(place), rows(pool) {
  const std::size_t mark = std::min(name.find('$'), name.size());
  const std::string_view suffix = std::string_view(name).substr(mark);
  if (auto form = TupleForm::from_suffix(suffix)) tuples = std::make_unique<TupleFacts>(pool, domain, std::move(*form));
  if ((suffix.empty() || tuples) && name.find('/') >= mark) shown = name.substr(0, mark);
}

std::string FactRef::describe(const Pool& pool) const {
  const std::string text = store::brief_json(pool, value());
  if (kind->shown.empty()) return "O=O=O " + kind->name.substr(0, kind->name.find('/')) + " " + text;
  return kind->shown + " " + text;
}

}  // namespace jertl::engine
