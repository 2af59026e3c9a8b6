// Why facts are there, and why conditions do not hold.
#pragma once

#include <boost/json/object.hpp>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "jertl/changes.hpp"
#include "jertl/error.hpp"

namespace jertl {

/// How some facts follow from given ones. A fact that is used many times has one step, and no step rests on itself,
/// however indirectly. A call is a fact of the kind `RULESET/ARITY`.
struct Proof {
  /// A `not` that held, as it is written, with the values of its variables.
  struct Absence {
    std::string condition;
    boost::json::object bindings;
  };

  /// A `collect` as it is written, with the `sum` or the like around it.
  struct Total {
    struct Part {
      boost::json::value value;
      std::vector<std::size_t> facts;  ///< In `steps`.
    };

    std::string expression;
    boost::json::value value;
    std::vector<Part> parts;  ///< One for each match, in value order.
  };

  /// A call of a decision table.
  struct Decision {
    struct Row {
      std::size_t index = 0;  ///< Among the table's rows, from 0.
      Location location;
      std::string text;  ///< Its cells, between bars.
    };

    std::string table;
    boost::json::object inputs;  ///< By the names of the columns.
    boost::json::value result;
    std::vector<Row> rows;  ///< That decided. None, if no row fits.
  };

  struct Step {
    Fact fact;
    bool given = false;
    /// The rule that concludes the fact, or whose action gave it. Empty for a fact from outside.
    std::string rule;
    std::optional<Location> location;
    std::vector<std::size_t> premises;  ///< In `steps`: what the rule's conditions matched, `exists` included.
    std::vector<Absence> absences;
    std::vector<std::size_t> totals;  ///< In Proof::totals.
    std::vector<Decision> decisions;
  };

  std::vector<std::size_t> asked;  ///< In `steps`: the facts asked about, by kind and then in value order.
  std::vector<Step> steps;
  std::vector<Total> totals;

  // What `jertl why` prints: a tree for people, a JSON tree on a line for each fact asked about, or a Graphviz graph.

  std::string to_text() const;
  std::string to_json() const;
  std::string to_dot() const;
};

/// What keeps conditions from holding, or a rule from giving a fact. The wording may change between releases.
struct Obstacle {
  /// A fact that comes near, or that is in the way.
  struct Evidence {
    Fact fact;
    std::vector<std::string> differences;  ///< Such as ".total is 50, but must satisfy @ > 100".
  };

  std::string rule;  ///< Set where this is about another rule than the obstacle that it causes.
  Location location;
  /// The first condition that fails, as it is written; or the conclusion, when all conditions hold.
  std::string text;
  boost::json::object bindings;  ///< Of the variables in `text` that are bound by then.
  std::string reason;
  std::vector<Evidence> evidence;
  /// For a missing fact, one for each rule that could conclude it. For `or` and `exists`, what fails inside.
  /// For a call of a decision table there is one too, whose own cause is the nearest row.
  std::vector<Obstacle> causes;

  // What `jertl why-not` prints: text for people, one line of JSON, or a Graphviz graph.

  std::string to_text() const;
  std::string to_json() const;
  std::string to_dot() const;
};

}  // namespace jertl
