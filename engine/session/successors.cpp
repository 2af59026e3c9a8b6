#include "engine/session/successors.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <unordered_set>

namespace jertl::engine {
namespace {

/// A place in a value, by its field or index, and what stands there.
using PlacedPart = std::pair<std::uint32_t, std::uint32_t>;

/// The first part is one that all values share.
std::vector<PlacedPart> placed_parts(const Pool& pool, Value value) {
  std::vector<PlacedPart> parts{{Value::none().word(), 0}};
  if (!value.is_array() && !value.is_object()) return parts;
  const auto elements = pool.elements(value);
  for (std::size_t at = 0; at < elements.size(); ++at) {
    const Value place =
        value.is_object() ? pool.keys(pool.shape_of(value))[at] : Value::small(static_cast<std::int64_t>(at));
    parts.emplace_back(place.word(), elements[at].word());
  }
  return parts;
}

}  // namespace

Successors successors_in(FactTable& rows, Context& context) {
  std::vector<Value> gone;
  std::map<PlacedPart, std::vector<Value>> came;
  for (const RowId id : rows.step_rows()) {
    context.budget.tick();
    const Row row = rows[id];
    const Moment other = row.is(Moment::now) ? Moment::before : Moment::now;
    if (row.is(Moment::now) == row.is(Moment::before) || rows.find(row.identity(), other) != kNoRow) continue;
    if (row.is(Moment::before)) {
      gone.push_back(row.identity());
    } else {
      for (const PlacedPart& part : placed_parts(context.pool, row.identity())) came[part].push_back(row.identity());
    }
  }

  struct Claim {
    std::size_t rivals;
    Value claimant;
    std::vector<Value>* candidates;
  };
  std::vector<Claim> claims;
  for (const Value identity : gone) {
    const std::vector<PlacedPart> parts = placed_parts(context.pool, identity);
    for (const PlacedPart& part : parts) {
      const auto found = came.find(part);
      if (found == came.end()) continue;
      const bool is_last_resort = part == parts.front();
      claims.push_back(
          {is_last_resort ? std::numeric_limits<std::size_t>::max() : found->second.size(), identity, &found->second});
    }
  }
  std::ranges::stable_sort(claims, {}, &Claim::rivals);

  Successors successors;
  std::unordered_set<Value, store::ValueHash> taken;
  for (const Claim& claim : claims) {
    for (std::vector<Value>& left = *claim.candidates; !left.empty() && !successors.contains(claim.claimant);
         left.pop_back()) {
      if (taken.insert(left.back()).second) successors.emplace(claim.claimant, left.back());
    }
  }
  return successors;
}

}  // namespace jertl::engine
