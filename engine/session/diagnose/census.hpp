// The places in each kind's facts that the rules read, as a tree, and the sorts of value that have been seen at each.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "engine/session/diagnose/sample.hpp"
#include "engine/session/diagnose/sorts.hpp"

namespace jertl::engine::diagnose {

struct Step {
  enum class Move : std::uint8_t { value, key, field, element, any_element };

  Move move;
  Value operand;  // a field's name, or an element's index
};

struct WatchedKind;

struct Place {
  WatchedKind* kind;
  Place* parent;  // null for a fact's value, and for its key
  Step step;
  std::vector<Place*> children;

  bool is_typed = false;    // a check needs the sorts here or below, and not just whether a field exists
  bool is_deep = false;     // the sorts include those inside its arrays and objects
  bool is_ordered = false;  // and what its texts spell
  Sorts seen = 0;

  void need_sorts();
};

struct WatchedKind {
  Kind* table = nullptr;
  bool is_derived = false;
  Place* value = nullptr;
  Place* key = nullptr;
  std::vector<Place*> places;
  /// The fields, at any depth, that the rules themselves declare, write or remove.
  std::set<std::string> written_fields;
  std::vector<std::size_t> checks;  // those that depend on its facts

  bool is_surveyed = false;
  std::size_t surveyed_size = 0;  // when the older facts were last looked at
  std::size_t looks = 0;
  std::size_t changed_in_look = 0;
  std::size_t due_in_look = 0;  // the last in which its suspects were to be tried

  Reach reach() const;
};

class Census {
 public:
  explicit Census(Memory& memory) : memory_(memory) {}

  Memory& memory() const { return memory_; }
  Pool& pool() const { return memory_.pool(); }
  TextSorts& text_sorts() { return text_sorts_; }

  // What these give lives as long as the census.
  WatchedKind& kind(const std::string& name);
  Place& below(Place& parent, Step step);
  /// Null if the rules do not read the kind whose facts `table` holds.
  WatchedKind* find(const Kind& table);
  std::map<std::string, WatchedKind>& kinds() { return kinds_; }

  enum class Scope : std::uint8_t {
    new_facts,
    all_facts,
    afresh,  // all facts, and what was seen before is forgotten
  };
  /// Looks at a sample of the kind. Gives whether what has been seen at any of its places has changed.
  bool survey(WatchedKind& kind, Scope scope);

 private:
  Place& add_place(WatchedKind& kind, Place* parent, Step step);
  void note(Place& place, Value value, bool typed_only);
  void note_members(Place& place, Value object, bool typed_only);
  Sorts sorts_inside(const Place& place, Value value, std::size_t& allowance);

  Memory& memory_;
  std::map<std::string, WatchedKind> kinds_;
  std::deque<Place> places_;
  std::map<std::pair<const Place*, std::uint64_t>, Place*> by_step_;
  TextSorts text_sorts_;
  std::vector<Sorts> seen_before_;
};

}  // namespace jertl::engine::diagnose
