#include "engine/agenda/gate.hpp"

#include <algorithm>

namespace jertl::engine {

std::vector<Gate> Gate::all_of(const Body& body) {
  std::vector<Gate> gates;
  for (Goal* goal : body.premises) {
    const auto is_joined = [goal](const Goal* other) { return other != goal && any_among(goal->binds, other->binds); };
    if (body.premises.size() < 2 || goal->relation == nullptr || std::ranges::any_of(body.premises, is_joined))
      continue;
    Gate gate{goal};
    for (const Term& term : goal->terms) {
      if (term.test != Term::Test::same || term.constant.is_none() || term.constant.is_boxed_number() ||
          term.path.branches())
        continue;
      gate.paths.push_back(term.path);
      gate.constants.push_back(term.constant);
    }
    if (!gate.paths.empty()) gates.push_back(std::move(gate));
  }
  return gates;
}

bool Gate::is_open(Pool& pool, Moment moment) {
  Kind& kind = goal->relation->kind;
  if (kind.outside != nullptr) return true;
  if (index == nullptr) index = &kind.rows.index(paths);
  return !kind.rows.for_each_at(*index, constants, static_cast<std::uint8_t>(moment), [&](RowId id) {
    const auto value_in_row = [&](const Path& path) {
      return store::value_at(pool, path, kind.rows[id].value, kind.rows[id].key);
    };
    return !std::ranges::equal(paths, constants, {}, value_in_row);
  });
}

}  // namespace jertl::engine
