// The one place that decides whether a stratum is worked out in bulk. Runs and `jertl plan` both ask it.
#pragma once

#include "engine/derive/bulk/relational_form.hpp"

namespace jertl::engine {

struct Strategy {
  bool is_bulk() const { return !forms.empty(); }

  /// In bulk, one for each production. One that has none is searched fact by fact before the joins, and is not
  /// recursive.
  std::vector<std::optional<RelationalForm>> forms;
  /// Otherwise why not, if it might have been.
  std::string reason;
};

/// For a fresh derivation, from the facts as they stand.
Strategy choose_strategy(const Context& context, Stratum& stratum);

}  // namespace jertl::engine
