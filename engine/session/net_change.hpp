// What a step, a run of steps or a transaction has done to the user's kinds, with comings and goings cancelled out.
#pragma once

#include <map>

#include "engine/memory/memory.hpp"
#include "jertl/changes.hpp"

namespace jertl::engine {

/// A fact as the user sees it. The key is none() unless it came with the fact.
struct Shown {
  Value value, key;

  friend bool operator==(const Shown&, const Shown&) = default;
};

/// By value, then key.
void sort_shown(const Pool& pool, std::vector<Shown>& facts);
Fact to_fact(const Pool& pool, const std::string& kind, Shown fact);
/// Whether users see the table's facts. Those of an attached source are its own to show.
bool is_visible(Memory& memory, const Kind& kind);

/// Says whether a kind's keys come from its declaration: now, or else before the change.
using DeclaresKey = store::FunctionRef<bool(const Kind& kind, Moment moment)>;

class NetChange {
 public:
  struct Lists {
    std::vector<Shown> added, removed;
  };

  void add_step(Memory& memory, DeclaresKey declares_key, const std::vector<std::string>& only = {});
  void add_transaction(Memory& memory, DeclaresKey declares_key, const std::vector<std::string>& only = {});
  /// Call after the last addition. By kind, each list sorted.
  const std::map<std::string, Lists>& settle(const Pool& pool);

  std::vector<Fact> facts(const Pool& pool, std::vector<Shown> Lists::*side) const;
  /// `{"added": [...], "removed": [...]}`
  std::string to_json(const Pool& pool) const;

  /// How many facts the transaction has added and removed, without listing them where that can be helped.
  static std::pair<std::size_t, std::size_t> count_transaction(Memory& memory, DeclaresKey declares_key);

 private:
  void add_tuples(Kind& kind, store::TupleTable::Since since);

  std::map<std::string, Lists> kinds_;
};

}  // namespace jertl::engine
