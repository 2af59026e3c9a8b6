// Sends a fact only to the goals whose tests it may pass, so that 10,000 rules cost it no more than 10.
//
// Goals are grouped by the columns that they test. A tree of the fields that each group needs leads to the groups, a
// hash table finds the goals whose constants the fact carries, and a sieve picks among those where they are many.
#pragma once

#include <boost/container/small_vector.hpp>
#include <unordered_map>

#include "engine/join/delta/sieve.hpp"

namespace jertl::engine {

class Dispatcher {
 public:
  /// Whether the goal compares anything with a constant.
  static bool has_tests(const Goal& goal);

  void add(Trigger& trigger, Pool& pool);
  bool empty() const { return groups_.empty(); }
  void for_each_reader(const FactRef& fact, Pool& pool, Sieve::Visit visit);
  void send(const Change& change, Pool& pool);

 private:
  struct Readers {
    boost::container::small_vector<Trigger*, 1> triggers;
    std::unique_ptr<Sieve> sieve;  // made at its first use
  };
  struct Group {
    std::vector<Path> paths;           // of the constants
    std::vector<const Term*> columns;  // of the sieves
    store::TupleSet constants;
    std::vector<Readers> readers;  // for each tuple of constants
  };
  struct Fork {
    std::vector<std::size_t> groups;  // that need just the fields on the way here
    std::unordered_map<Value, std::size_t, store::ValueHash> by_field;
  };

  Group& group_of(const Goal& goal, std::vector<Path> paths);
  void search(Group& group, const FactRef& fact, Pool& pool, Sieve::Visit visit);
  void search(const Fork& fork, std::span<const Value> fields, const FactRef& fact, Pool& pool, Sieve::Visit visit);

  std::vector<Group> groups_;
  std::vector<Fork> forks_;
  std::vector<Value> found_;
};

/// Whether its tables were touched in this step.
bool has_changes(const Relation& relation);
void for_each_change(const Relation& relation, store::FunctionRef<void(const Change&)> visit);
/// Calls `visit` for each fact that has come to a table or gone from it in this step.
void for_each_change(Kind& kind, store::FunctionRef<void(const Change&)> visit);
/// Likewise for each keyed fact that has become given or stopped being so.
void for_each_change_of_giving(Kind& kind, store::FunctionRef<void(const Change&)> visit);

}  // namespace jertl::engine
