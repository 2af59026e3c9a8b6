#include "tools/cli/session/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "jertl/session.hpp"
#include "tools/console/wording.hpp"

namespace jertl::cli {
namespace {

/// Of a larger change the facts are not listed, so only each kind's net gain or loss is known.
constexpr std::size_t kMostChangesListed = 1000;
constexpr std::size_t kMostKindsNamed = 4;

std::size_t count_in(const RecordCounts& counts, const std::string& kind) {
  const auto found = counts.find(kind);
  return found == counts.end() ? 0 : found->second;
}

std::size_t sum_of(const RecordCounts& counts) {
  std::size_t sum = 0;
  for (const auto& [kind, count] : counts) sum += count;
  return sum;
}

std::string clause_of(std::string_view verb, const RecordCounts& counts) {
  if (counts.empty()) return "";
  if (counts.size() > kMostKindsNamed) {
    return fmt::format("; {} {} of {} kinds", verb, console::counted(sum_of(counts), "fact"), counts.size());
  }
  return fmt::format("; {} {}", verb, describe_counts(counts));
}

}  // namespace

RecordCounts kind_sizes(const Session& session) {
  RecordCounts sizes;
  for (const std::string& kind : session.kinds()) sizes[kind] = session.count(kind);
  return sizes;
}

std::string summary_of(const Session& session, const Changes& changes, const RecordCounts& before,
                       const RecordCounts& records, Staging staging) {
  const std::size_t removals = changes.removed_count();
  const bool is_exact = removals == 0 || removals + changes.added_count() <= kMostChangesListed;
  RecordCounts lost;
  if (is_exact && removals > 0) {
    for (const Fact& fact : changes.removed()) ++lost[fact.kind];
  }
  RecordCounts concluded;
  RecordCounts withdrawn;
  RecordCounts mixed;  // the files and the rules both have a hand in these
  bool holds_results = false;
  for (const std::string& kind : changes.result_kinds()) {
    const std::size_t had = count_in(before, kind);
    const std::size_t has = session.count(kind);
    const std::size_t gone = std::max(count_in(lost, kind), had - std::min(had, has));
    holds_results = holds_results || has > 0;
    if (count_in(records, kind) > 0) {
      mixed[kind] = has;
      continue;
    }
    if (gone > 0) withdrawn[kind] = gone;
    if (has + gone > had) concluded[kind] = has + gone - had;
  }
  std::string results = clause_of(is_exact ? "concluded" : "gained", concluded) +
                        clause_of(is_exact ? "withdrew" : "lost", withdrawn) + clause_of("now holds", mixed);
  if (results.empty() && is_exact) results = holds_results ? "; concluded nothing new" : "; concluded nothing";
  if (!is_exact) {
    results += fmt::format("; in all, {} added and {} removed", console::with_commas(changes.added_count()),
                           console::with_commas(removals));
  }
  const std::string facts = console::counted(sum_of(records), "fact");
  return (staging == Staging::add ? "loaded " + facts : "read " + facts + " to remove") + results;
}

}  // namespace jertl::cli
