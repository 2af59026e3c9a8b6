#include "engine/session/shared_keys.hpp"

#include <fmt/format.h>

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <utility>

#include "engine/bridge/translate.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

std::optional<Diagnostic> shared_key_warning(RuleProgram& program, std::span<const Staging::Item> items,
                                             const std::string& file) {
  Pool& pool = program.context.pool;
  boost::unordered_flat_map<std::uint64_t, const Staging::Item*> holders;
  std::size_t count = 0;
  std::string first;
  std::size_t line = 0;
  for (const Staging::Item& item : items) {
    const Relation& relation = program.schema.relation(*item.kind);
    const Value key = item.key.is_none() && relation.declares_key() ? relation.key_of(pool, item.value) : item.key;
    if (key.is_none()) continue;
    program.context.budget.tick();
    const Staging::Item* earlier = std::exchange(holders[std::uint64_t{item.kind->number} << 32 | key.word()], &item);
    if (earlier == nullptr || earlier->value == item.value || count++ != 0) continue;
    line = item.line;
    first = fmt::format("this `{}` has the key {} of the one on line {}, and replaces it", item.kind->name,
                        store::brief_json(pool, key), earlier->line);
  }
  if (count == 0) return std::nullopt;
  return make_diagnostic(false, count == 1 ? first : fmt::format("{}; {} more do the like", first, count - 1),
                         Location{file, line},
                         {"a kind holds one fact for each key; to keep them all, add a field to the key"});
}

}  // namespace jertl::engine
