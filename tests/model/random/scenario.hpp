// A program and a history to play on it, in parts that can be taken away one at a time.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace jertl::trial {

/// A scenario has this many versions of its rules, to replace with each other.
inline constexpr unsigned kVersions = 2;

struct Declaration {
  std::string text;
  /// The same, with its conditions in another order.
  std::string reordered = text;
  bool keeps_its_place = false;  // as an action rule must, among the others
  std::optional<unsigned> only_in_version;
};

struct Change {
  enum class Verb { remove, drop, add, call };

  Verb verb;
  std::string name;  // of a kind or a ruleset
  std::string json;
  std::string key;  // JSON, or empty
};

/// One transaction, and what happens before it.
struct Step {
  enum class Event { none, other_rules, reopen, checkpoint, reset };

  Event event = Event::none;
  std::vector<Change> changes;
  /// Otherwise only the net change is compared, so that a store's cache stays cold.
  bool reads_everything = true;
};

struct Scenario {
  std::vector<Declaration> declarations;
  std::vector<Step> steps;
  bool is_stored = false;
  unsigned threads = 1;
  /// Unless it is 0, it shuffles all that must not matter before the engine sees it.
  unsigned shuffle_seed = 0;
  /// Proofs quote the rules, so this needs them unshuffled.
  bool checks_proofs = false;
  /// Makes a few facts take the ways that are meant for many.
  bool lowers_thresholds = false;
};

}  // namespace jertl::trial
