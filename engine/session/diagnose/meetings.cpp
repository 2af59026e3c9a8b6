// Values that were meant to be the same and are of different types: an integer and a float, or a number and a text.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engine/session/diagnose/trial.hpp"
#include "store/formats/csv/cell_number.hpp"

namespace jertl::engine::diagnose {
namespace {

/// The distinct numbers and texts on one side of a meeting, in the order met.
struct Side {
  void add(const Pool& pool, Value value, bool is_new) {
    if (!value.is_number() && !value.is_string()) return;
    const auto [entry, is_first] = newness.try_emplace(value, false);
    entry->second = entry->second || is_new;
    has_new = has_new || is_new;
    if (is_first) values.push_back(value);
    sorts |= sort_of(pool, value);
  }
  bool has_only(Sorts these) const { return sorts != 0 && (sorts & ~these) == 0; }
  Value first_of(const Pool& pool, Sorts these) const {
    return *std::ranges::find_if(values, [&](Value value) { return (sort_of(pool, value) & these) != 0; });
  }

  std::vector<Value> values;
  std::unordered_map<Value, bool, store::ValueHash> newness;
  Sorts sorts = 0;
  bool has_new = false;
};

/// What was wanted, and what was found.
using Mismatch = std::optional<std::pair<Value, Value>>;

Side side_at(const Position& position, Evidence& evidence) {
  Side side;
  for (const SampledFact& fact : evidence.sample(*position.place->kind).facts) {
    evidence.budget().tick();
    evidence.visit_values(position, fact, [&](Value value) { side.add(evidence.pool(), value, fact.is_new); });
  }
  return side;
}

Side wanted_side(const MeetingCheck& check, Evidence& evidence) {
  if (check.wanted.exact != nullptr) return side_at(*check.wanted.exact, evidence);
  Side side;
  for (const Value literal : check.literals) side.add(evidence.pool(), literal, false);
  if (check.condition == nullptr) return side;
  Trial trial(*check.rule, evidence);
  trial.on_arrival = [&](const lang::Condition& condition) {
    if (&condition == check.condition)
      side.add(evidence.pool(), trial.frame()[lang::index_of(check.slot)], trial.involves_new());
  };
  trial.run([] {});
  return side;
}

/// The integer that a whole float equals, or the number that a text spells; else none().
Value counterpart(Pool& pool, Value value, Sorts of) {
  if ((sort_of(pool, value) & of) == 0) return Value::none();
  if (!value.is_string()) return pool.normal(value) != value ? pool.normal(value) : Value::none();
  const std::optional<store::CellNumber> number = store::read_cell_number(pool.text(value), '.');
  if (!number) return Value::none();
  return number->is_float ? pool.floating(number->floating) : pool.integer(number->integer);
}

/// A value of the sort `odd` on either side whose counterpart is on the other. Writing both, as in `0 | 0.0`, is fine.
Mismatch equal_pair(const MeetingCheck& check, const Side& wanted, const Side& found, Sorts odd, Evidence& evidence) {
  for (const bool is_wanted : {true, false}) {
    const Side& side = is_wanted ? wanted : found;
    const Side& other = is_wanted ? found : wanted;
    for (const Value value : side.values) {
      const auto twin = other.newness.find(counterpart(evidence.pool(), value, odd));
      if (twin == other.newness.end() || !evidence.counts(twin->second || side.newness.at(value))) continue;
      if (!check.literals.empty() && wanted.newness.contains(is_wanted ? twin->first : value)) continue;
      return is_wanted ? std::pair(value, twin->first) : std::pair(twin->first, value);
    }
  }
  return std::nullopt;
}

// Fractions alone prove nothing, since many programs write a whole float as an integer.
Mismatch integer_and_float(const MeetingCheck& check, const Side& wanted, const Side& found, Evidence& evidence) {
  if (const Mismatch pair = equal_pair(check, wanted, found, kWholeFloat, evidence)) return pair;
  if (!evidence.counts(wanted.has_new || found.has_new)) return std::nullopt;
  const auto are_apart = [](const Side& integers, const Side& floats) {
    return (integers.sorts & kNumber) == kInteger && (floats.sorts & (kInteger | kWholeFloat)) == kWholeFloat;
  };
  if (!are_apart(wanted, found) && !are_apart(found, wanted)) return std::nullopt;
  const Pool& pool = evidence.pool();
  return std::pair(wanted.first_of(pool, kInteger | kWholeFloat), found.first_of(pool, kInteger | kWholeFloat));
}

Mismatch number_and_text(const MeetingCheck& check, const Side& wanted, const Side& found, Evidence& evidence) {
  if (const Mismatch pair = equal_pair(check, wanted, found, kText, evidence);
      pair && !found.newness.contains(pair->first))
    return pair;
  const bool are_apart =
      (wanted.has_only(kNumber) && found.has_only(kText)) || (wanted.has_only(kText) && found.has_only(kNumber));
  if (!are_apart || !evidence.counts(wanted.has_new || found.has_new)) return std::nullopt;
  return std::pair(wanted.values.front(), found.values.front());
}

std::string text_hint(const MeetingCheck& check, Value wanted, Evidence& evidence) {
  const Position* numbers = wanted.is_number() ? check.wanted.exact : check.found;
  const bool is_column = numbers != nullptr && numbers->place->step.move == Step::Move::field;
  return fmt::format("convert one with `to_number` or `to_string`, or read a table's numbers as text with `--text {}`",
                     is_column ? evidence.spell(numbers->place->step.operand) : "COLUMN");
}

}  // namespace

bool is_suspect(const MeetingCheck& check) {
  const Sorts wanted = check.wanted.sorts();
  const Sorts found = check.found->place->seen;
  const auto meet = [&](Sorts one, Sorts other) {
    return ((wanted & one) != 0 && (found & other) != 0) || ((wanted & other) != 0 && (found & one) != 0);
  };
  return (!check.is_by_magnitude && meet(kInteger, kWholeFloat)) || meet(kNumber, kText);
}

void examine(const MeetingCheck& check, Evidence& evidence) {
  const Side wanted = wanted_side(check, evidence);
  const Side found = side_at(*check.found, evidence);
  if (const Mismatch pair = check.is_by_magnitude ? std::nullopt : integer_and_float(check, wanted, found, evidence)) {
    evidence.warn(check.span,
                  fmt::format("{} does not match {} here, because an integer and a float are never the same value",
                              evidence.spell(pair->first), evidence.spell(pair->second)),
                  fmt::format("to compare by magnitude, write `<<@ == {}>>`",
                              check.variable.empty() ? evidence.spell(pair->first) : check.variable));
  } else if (const Mismatch texts = number_and_text(check, wanted, found, evidence)) {
    evidence.warn(check.span,
                  fmt::format("{} does not match {} here, because a number and a text are never the same value",
                              evidence.spell(texts->first), evidence.spell(texts->second)),
                  text_hint(check, texts->first, evidence));
  }
}

}  // namespace jertl::engine::diagnose
