// A bulk join as a list of operators. It is constant: all that changes while it runs belongs to a Worker.
#pragma once

#include "engine/join/bulk/rule.hpp"

namespace jertl::engine::bulk {

/// One way into an atom's relation, which ends in one set of ids.
struct Access {
  std::size_t atom = 0;
  store::Layout layout;
  /// Of the key's columns, those that are bound beforehand; a scan binds the others.
  Columns known = 0;
  std::vector<Variable> known_variables;
  std::vector<Variable> key_variables;
  bool negated = false;
};

struct Operator {
  enum class Form : std::uint8_t {
    scan,       // for each group of `access` that agrees with what is known
    probe,      // finds the group of `access`
    contains,   // whether that group holds `variable`
    intersect,  // for each `variable` in all of `operands`, less the negated ones
    filter,     // `test`
    unite,      // an `intersect` that leads by one `probe` to an `emit_set` of that group, all under one key
    emit_set,   // concludes the whole intersection of `operands`
    emit_one,   // concludes `variable`
  };

  Form form = Form::emit_one;
  std::size_t access = 0;
  Variable variable = 0;
  std::vector<std::size_t> operands;
  std::size_t test = 0;
  /// Nothing later reads what it binds, so its first id is as good as all.
  bool takes_first = false;
  /// The conclusion is bound already, so its first whole match is as good as all.
  bool ends_at_match = false;

  bool is_loop() const { return form == Form::scan || form == Form::intersect || form == Form::unite; }
};

struct JoinPlan {
  std::vector<Access> accesses;
  std::vector<Operator> operators;
  /// Of the conclusions.
  store::Layout layout;
  std::vector<Variable> key_variables;
  /// All the conclusions with one key come together, so they need no hash table to be grouped.
  bool keys_come_once = false;
  /// Negated accesses that have one group for each key of the conclusions, which is taken out of their set as a whole.
  std::vector<std::size_t> subtracted;
  /// It scans the delta by the very key of the conclusions, and ends in a `unite` over the delta's members. So it can
  /// take up each new member at once, while they are few, and spare them the cost of a round.
  bool chases = false;
  /// For emit_set: a variable of the key that the members must differ from, by `!=`.
  std::optional<Variable> excluded;
  double cost = 0;  // in nanoseconds, roughly
};

}  // namespace jertl::engine::bulk
