#pragma once

#include <boost/json/value.hpp>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "jertl/error.hpp"

namespace jertl {

namespace engine {
struct Access;
class ChangeSet;
}  // namespace engine

struct Fact {
  std::string kind;
  boost::json::value value;
  /// Set only where the key came with the fact, and not from the kind's declaration.
  std::optional<boost::json::value> key;

  friend bool operator==(const Fact&, const Fact&) = default;
};

/// The net effect of one committed transaction. Its facts are converted only when they are asked for, or when the
/// session moves on while this is still held, so one that is ignored costs nothing. It may outlive its session.
/// Until added() has been called once, or the session has run again, reading it counts as using the session; from then
/// on any thread may read it.
class Changes {
 public:
  /// Sorted by kind, then value, then key.
  const std::vector<Fact>& added() const;
  const std::vector<Fact>& removed() const;
  std::size_t added_count() const;
  std::size_t removed_count() const;

  /// `{"added": [...], "removed": [...]}` in envelopes, over `kinds`, or over all kinds when that is empty. Under
  /// WarningMode::each it also has "warnings", if there are any.
  std::string to_json(const std::vector<std::string>& kinds = {}) const;

  /// The kinds that a rule concludes or that an action changed in this transaction, sorted.
  std::vector<std::string> result_kinds() const;
  /// Each place in the rules or the input is warned of once in a session, unless Options::warnings says otherwise.
  const std::vector<Diagnostic>& warnings() const;

 private:
  friend struct engine::Access;
  explicit Changes(std::shared_ptr<engine::ChangeSet> set);

  std::shared_ptr<engine::ChangeSet> set_;
};

/// One firing of an action rule.
struct Firing {
  std::string rule;
  Location location;
  std::vector<Fact> matched;
  /// What changed, in given and in derived facts.
  std::vector<Fact> added, removed;
};

}  // namespace jertl
