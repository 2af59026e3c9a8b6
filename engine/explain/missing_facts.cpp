// Why the rules that could make a fact have not: a condition fails, they make another, or another fact holds its key.
#include <fmt/core.h>

#include <algorithm>

#include "engine/derive/winners.hpp"
#include "engine/explain/obstacles.hpp"
#include "lang/analyze/reads.hpp"
#include "lang/syntax/table.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::explain {
namespace {

lang::Conditions all_with_wishes(const lang::Rule& rule, const Demand& demand) {
  return with_wishes(rule.conditions, rule.conditions.size(), demand);
}

/// A command is gone by now, so its rule is asked about as though it ran with the arguments that are supplied.
bool stands_in_for_command(const lang::Rule& rule, const Bindings& known, const Schema& schema) {
  return rule.has_parameters && schema.is_command(std::get<lang::FactCondition>(rule.conditions.front().node).kind) &&
         std::ranges::none_of(lang::slots_of(rule.conditions.front()),
                              [&](Slot slot) { return known[lang::index_of(slot)].is_none(); });
}

}  // namespace

void Obstacles::follow(const Wanted& wanted, Span span, Obstacle& obstacle) {
  constexpr std::size_t kDeepest = 12;
  constexpr std::size_t kMostFollowed = 40;
  const std::span<const Maker> makers = makers_.of(wanted.condition.kind);
  if (makers.empty()) return;
  std::vector<std::uint32_t> words;
  for (const Slot slot : lang::slots_of(lang::Condition{wanted.condition})) {
    words.push_back(wanted.bindings[lang::index_of(slot)].word());
  }
  if (!followed_.emplace(span, std::move(words)).second) return;
  if (depth_ >= kDeepest || followed_.size() > kMostFollowed) {
    obstacle.reason.insert(0, "(ask about this one to see its rules) ");
    return;
  }

  ++depth_;
  for (const Maker& maker : makers) {
    const std::optional<Demand> demand = demand_of(maker, wanted.condition, wanted.bindings, program_);
    if (demand) obstacle.causes.push_back(in_maker(maker, *demand, wanted));
  }
  --depth_;
  if (!obstacle.causes.empty()) return;
  for (const Maker& maker : makers) {
    if (maker.overlay == nullptr)
      obstacle.causes.push_back(at_conclusion(*maker.rule, maker.span, "this can never match"));
  }
}

Obstacle Obstacles::at_conclusion(const lang::Rule& rule, Span span, std::string reason) const {
  return {
      .rule = rule.name, .location = quoter_.location(span), .text = quoter_.text(span), .reason = std::move(reason)};
}

Obstacle Obstacles::in_maker(const Maker& maker, const Demand& demand, const Wanted& wanted) {
  const lang::Rule& rule = *maker.rule;
  if (std::optional<Obstacle> obstacle = in_conditions(rule.conditions, rule.variables, demand)) {
    obstacle->rule = rule.name;
    return std::move(*obstacle);
  }
  Obstacle obstacle = at_conclusion(rule, maker.span, "");
  if (maker.overlay == nullptr) {
    describe_conclusions(maker, demand, wanted, obstacle);
  } else {
    obstacle.reason = "the rule has fired, but it set another value, or the fact has changed since; it matches:";
    show_match(all_with_wishes(rule, demand), demand.known, obstacle);
  }
  return obstacle;
}

// In a kind with keys a wanted conclusion may have lost, so there the search goes on to the last match.
void Obstacles::describe_conclusions(const Maker& maker, const Demand& demand, const Wanted& wanted,
                                     Obstacle& obstacle) {
  constexpr std::size_t kMostMeasured = 100'000;
  Relation& relation = program_.schema.relation(wanted.condition.kind);
  Inquiry inquiry(program_, all_with_wishes(*maker.rule, demand), demand.known, maker.filling);
  Shortlist nearest(pool_);
  Value lost;
  std::size_t measured = 0;
  const auto key_of = [&](Value value) {
    return relation.declares_key() ? relation.key_of(pool_, value) : Value::none();
  };
  const auto measure = [&](Value value) {
    return wanted.meter.measure(wanted.condition, value, key_of(value), wanted.bindings);
  };
  const bool has_tables = !lang::tables_called_by(*maker.rule, program_.module).empty();
  NearMatches near_matches;
  inquiry.for_each(demand.known, [&] {
    const Value value = inquiry.result();
    if (value.is_none()) return true;
    Distance distance = measure(value);
    if (distance.weight == 0) lost = value;
    if (has_tables) near_matches.offer(distance, inquiry);
    nearest.offer({&relation.kind, 0, value, key_of(value)}, std::move(distance));
    return lost.is_none() && (++measured < kMostMeasured || relation.declares_key());
  });
  if (lost.is_none()) {
    obstacle.reason = "the conditions hold, but this makes other facts; the nearest:";
    show(nearest, obstacle);
    const auto fits = [&](Value value) { return measure(value).weight == 0; };
    blame_tables(maker, demand, near_matches, fits, obstacle.causes);
  } else if (maker.rule->acts) {
    obstacle.reason = "the rule has fired, and the fact has been changed or removed since; it matches:";
    show_match(all_with_wishes(*maker.rule, demand), demand.known, obstacle);
  } else {
    describe_loss(maker, relation, lost, obstacle);
  }
}

void Obstacles::describe_loss(const Maker& maker, Relation& relation, Value value, Obstacle& obstacle) {
  const Value key = relation.declares_key() ? relation.key_of(pool_, value) : Value::none();
  const RowId row = key.is_none() ? kNoRow : relation.kind.rows.find(key);
  if (row == kNoRow) {
    obstacle.reason = fmt::format("it makes {}, which does not agree with the other conditions", quoter_.brief(value));
    return;
  }
  const FactRef winner = FactRef::of(relation.kind, row);
  std::string victor = "a given fact wins";
  if (const lang::KindDeclaration& kind = *relation.declaration; !relation.kind.rows[row].is_given()) {
    victor = fmt::format("the kind keeps the {} \"{}\"", kind.keep == lang::Keep::min ? "least" : "greatest",
                         kind.keep_field);
    Value highest = pool_.integer(maker.rule->priority);
    for_each_candidate(pool_, relation, key, [&](const Candidate& candidate) {
      if (kind.keep != lang::Keep::all || pool_.compare(candidate.rank, highest) <= 0) return;
      highest = candidate.rank;
      victor = fmt::format("rule `{}` wins with priority {} over {}", pool_.text(candidate.rule),
                           quoter_.brief(highest), maker.rule->priority);
    });
  }
  obstacle.reason =
      fmt::format("it concludes {}, but for the key {} {}:", quoter_.brief(value), quoter_.brief(key), victor);
  obstacle.evidence.push_back({quoter_.fact(winner)});
}

std::optional<Obstacle> Obstacles::in_rule(const lang::Rule& rule, const Demand& demand) {
  const bool stands_in = stands_in_for_command(rule, demand.known, program_.schema);
  const lang::Conditions conditions(rule.conditions.begin() + (stands_in ? 1 : 0), rule.conditions.end());
  if (std::optional<Obstacle> obstacle = in_conditions(conditions, rule.variables, demand)) {
    obstacle->rule = rule.name;
    return obstacle;
  }
  if (!rule.acts) return lost_conclusion(rule, demand);
  const char* reason = rule.once ? "the conditions hold, but the rule is `once` and has fired for this occasion"
                                 : "the conditions hold, but the rule has fired, and what it reads is unchanged";
  if (stands_in) reason = "the conditions hold, so the rule would fire for this command";
  Obstacle obstacle = at_conclusion(rule, rule.conclusions.front().span, reason);
  show_match(conditions, demand.known, obstacle);
  if (!obstacle.evidence.empty()) obstacle.reason += ':';
  return obstacle;
}

std::optional<Obstacle> Obstacles::lost_conclusion(const lang::Rule& rule, const Demand& demand) {
  for (const lang::Conclusion& conclusion : rule.conclusions) {
    Relation& relation = program_.schema.relation(lang::kind_of(conclusion));
    if (!relation.declares_key()) continue;
    const Maker maker{&rule, conclusion.span, std::get<lang::Derivation>(conclusion.node).value.get()};
    Inquiry inquiry(program_, rule.conditions, demand.known, maker.filling);
    Value value;
    const bool always_loses = inquiry.for_each(demand.known, [&] {
      value = inquiry.result();
      const RowId row = value.is_none() ? kNoRow : relation.kind.rows.find(relation.key_of(pool_, value));
      return row != kNoRow && relation.kind.rows[row].value != value;
    });
    if (!always_loses) continue;
    Obstacle obstacle = at_conclusion(rule, conclusion.span, "");
    describe_loss(maker, relation, value, obstacle);
    return obstacle;
  }
  return std::nullopt;
}

}  // namespace jertl::engine::explain
