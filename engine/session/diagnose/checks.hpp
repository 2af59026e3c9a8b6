// The places in the rules where data could make a mistake. A census says which to suspect, and the facts decide.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/session/diagnose/census.hpp"
#include "lang/syntax/module.hpp"

namespace jertl::engine::diagnose {

/// A Place as one condition reaches it. The texts and booleans beside it in the pattern say which facts are meant.
struct Position {
  const Position* parent;
  const lang::Pattern* container;  // the array or object pattern that holds it, if one does
  Place* place;
};

/// What a value is made from. It errs towards too much, since it only raises suspicions.
struct Origin {
  const Position* exact = nullptr;  // set if it is the very value there
  std::vector<Place*> places;
  Sorts made = 0;                       // by literals, operators and functions
  const Position* collected = nullptr;  // set if it is a `collect` that draws on the derived facts there

  void add(const Origin& other);
  Sorts sorts() const;
};

/// The fields that one condition reads of one object, in its pattern and as `x.name`.
struct FieldCheck {
  struct Field {
    const Place* place;
    Span span;
    bool is_in_pattern;
  };
  const Position* object;
  std::vector<Field> fields;
};

/// Values that must be the same: a literal or a bound variable in a pattern, or the two sides of `==`.
struct MeetingCheck {
  Span span;
  const Position* found;
  Origin wanted;
  std::vector<Value> literals;  // if those are what is wanted
  std::string variable;
  bool is_by_magnitude = false;
  // For a variable that is worked out: where to ask for its values.
  const lang::Rule* rule = nullptr;
  const lang::Condition* condition = nullptr;
  Slot slot{};
};

/// All that one rule puts in order, by `<` and its kin, `min`, `max` and `by`.
struct OrderCheck {
  const lang::Rule* rule;
  Origin operands;
  bool minds_null = false;    // it takes a `min`, and never mentions null
  bool minds_digits = false;  // it does more than order two values of one field, for which any order will do
};

/// What the rules offer to a kind that keeps the least or the greatest.
struct KeepCheck {
  const lang::KindDeclaration* kind;
  std::vector<const lang::Rule*> rules;
  Origin offers;
  bool minds_null = false;
};

/// A `sum` or `avg` over a derived kind without keys.
struct TotalCheck {
  Span span;
  std::string function;
  const Position* summed;
  std::vector<const lang::Rule*> rules;  // that conclude the kind
};

using Check = std::variant<FieldCheck, MeetingCheck, OrderCheck, KeepCheck, TotalCheck>;

struct Checks {
  /// Adds the places that `module` reads to `census`, and the numbers of the checks to its kinds.
  Checks(const lang::Module& module, Census& census);

  std::deque<Check> all;
  std::deque<Position> positions;
};

/// The expression inside any `<< >>`.
const lang::Expression& unwrapped(const lang::Expression& expression);
/// The part of a written object that gives `field`, or null.
const lang::Expression* written_field(const lang::Expression& object, std::string_view field);
/// The operands of `<` and its kin, or the argument of `min` or `max`; else nothing.
std::vector<const lang::Expression*> ordered_operands(const lang::Expression& expression);
bool spells_a_number(std::string_view text);

}  // namespace jertl::engine::diagnose
