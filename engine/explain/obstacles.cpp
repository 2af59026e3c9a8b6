// Which condition fails first, and what there is to say of each sort of condition.
#include "engine/explain/obstacles.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/session/listing.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::explain {
namespace {

const lang::Expression& without_brackets(const lang::Expression& expression) {
  const auto* embedded = std::get_if<lang::Embedded>(&expression.node);
  return embedded != nullptr ? without_brackets(*embedded->inner) : expression;
}

/// Whether the reader cannot tell its value from the text and the bindings at a glance.
bool is_computed(const lang::Expression& expression) {
  return !std::holds_alternative<lang::Variable>(expression.node) && !lang::slots_of(expression).empty();
}

}  // namespace

lang::Conditions with_wishes(const lang::Conditions& conditions, std::size_t count, const Demand& demand) {
  lang::Conditions taken(conditions.begin(), conditions.begin() + static_cast<std::ptrdiff_t>(count));
  const std::vector<Slot> mentioned = lang::slots_of(taken);
  for (const Demand::Wish& wish : demand.wishes) {
    if (std::ranges::binary_search(mentioned, wish.slot)) {
      taken.push_back({lang::MatchCondition{wish.slot, wish.pattern}, wish.pattern.span});
    }
  }
  return taken;
}

std::vector<Bindings> Obstacles::some_matches(const lang::Conditions& conditions, const Bindings& known,
                                              std::size_t most) {
  std::vector<Bindings> matches;
  Inquiry inquiry(program_, conditions, known);
  inquiry.for_each(known, [&] {
    matches.push_back(inquiry.bindings());
    return matches.size() < most;
  });
  const auto before = [this](Value one, Value other) { return one != other && pool_.compare(one, other) < 0; };
  std::ranges::sort(matches, [&](const Bindings& one, const Bindings& other) {
    return std::ranges::lexicographical_compare(one, other, before);
  });
  return matches;
}

std::optional<Obstacle> Obstacles::in_conditions(const lang::Conditions& conditions, const lang::Variables& variables,
                                                 const Demand& demand) {
  constexpr std::size_t kMatchesCompared = 32;
  const auto first_hold = [&](std::size_t count) {
    return Inquiry(program_, with_wishes(conditions, count, demand), demand.known).has_match(demand.known);
  };
  if (first_hold(conditions.size())) return std::nullopt;
  std::size_t holding = 0;
  for (std::size_t failing = conditions.size(); holding + 1 < failing;) {
    const std::size_t middle = (holding + failing) / 2;
    (first_hold(middle) ? holding : failing) = middle;
  }

  const lang::Condition& condition = conditions[holding];
  Failure failure{condition, variables, demand.wishes,
                  some_matches(with_wishes(conditions, holding, demand), demand.known, kMatchesCompared)};
  Obstacle obstacle{.location = quoter_.location(condition.span), .text = quoter_.text(condition.span)};
  std::visit([&](const auto& node) { describe(node, failure, obstacle); }, condition.node);
  obstacle.bindings = quoter_.named(lang::slots_of(condition), variables, failure.matches.front());
  blame_tables({conditions.begin(), conditions.begin() + static_cast<std::ptrdiff_t>(holding) + 1}, nullptr, demand,
               failure.matches.front(), {}, obstacle.causes);
  return obstacle;
}

void Obstacles::describe(const lang::FactCondition& condition, Failure& failure, Obstacle& obstacle) {
  DistanceMeter meter(program_, quoter_, failure.variables, failure.wishes);
  Shortlist nearest(pool_);
  const std::size_t compared = is_small_kind(program_, condition.kind) ? failure.matches.size() : 1;
  for (std::size_t at = 0; at < compared; ++at) {
    Shortlist trial = nearest_facts(program_, meter, condition, failure.matches[at]);
    if (!trial.is_nearer_than(nearest)) continue;
    nearest = std::move(trial);
    std::swap(failure.matches.front(), failure.matches[at]);
  }
  if (const std::size_t slash = condition.kind.find('/'); slash != std::string::npos) {
    obstacle.text = fmt::format("O=O=O {} {}", condition.kind.substr(0, slash), obstacle.text);
  }
  obstacle.reason = why_missing(condition.kind, !nearest.entries().empty());
  show(nearest, obstacle);
  follow({condition, failure.matches.front(), meter}, failure.condition.span, obstacle);
}

std::string Obstacles::why_missing(const std::string& kind, bool has_near_facts) const {
  if (program_.schema.is_command(kind)) return "no such command is running; each is dropped once it has run";
  if (kind.find('/') != std::string::npos) return has_near_facts ? "no call matches; the nearest:" : "there is no call";
  if (has_near_facts) return "no fact matches; the nearest:";
  if (kind.empty()) return "no given fact has that key";
  if (program_.schema.relation(kind).kind.outside != nullptr) return "the source has no such fact";
  const std::string other =
      makers_.of(kind).empty() ? lang::nearest_name(kind, visible_kinds(program_.context.memory)) : "";
  return fmt::format("there are no facts of kind `{}`{}", kind, other.empty() ? "" : "; did you mean `" + other + "`?");
}

void Obstacles::show(const Shortlist& nearest, Obstacle& obstacle) const {
  for (const auto& [fact, distance] : nearest.entries()) {
    obstacle.evidence.push_back({quoter_.fact(fact), distance.differences});
  }
}

void Obstacles::describe(const lang::MatchCondition& condition, Failure& failure, Obstacle& obstacle) {
  DistanceMeter meter(program_, quoter_, failure.variables, failure.wishes);
  const auto distance = [&](const Bindings& bindings) {
    return meter.measure(condition.pattern, bindings[lang::index_of(condition.target)], bindings);
  };
  const auto weight = [&](const Bindings& bindings) { return distance(bindings).weight; };
  std::swap(failure.matches.front(), *std::ranges::min_element(failure.matches, {}, weight));
  const std::vector<std::string> differences = distance(failure.matches.front()).differences;
  obstacle.reason = differences.empty() ? "it does not match" : fmt::to_string(fmt::join(differences, "; "));
}

void Obstacles::describe(const lang::GuardCondition& condition, Failure& failure, Obstacle& obstacle) {
  obstacle.reason = why_false(*condition.test, failure.matches.front());
}

std::string Obstacles::why_false(const lang::Expression& test, const Bindings& bindings) {
  const Value value = evaluate(program_, test, bindings);
  if (value.is_none()) return "it fails: " + last_error(program_.runtime);
  const auto* binary = std::get_if<lang::Binary>(&without_brackets(test).node);
  if (binary != nullptr && binary->op == lang::BinaryOperator::logical_and) {
    return why_false(pool_.truthy(evaluate(program_, *binary->left, bindings)) ? *binary->right : *binary->left,
                     bindings);
  }
  std::string reason = fmt::format("{} is {}", quoter_.text(test.span), quoter_.brief(value));
  if (binary == nullptr) return reason;
  std::vector<std::string> sides;
  for (const lang::ExpressionPtr& side : {binary->left, binary->right}) {
    const Value part = is_computed(*side) || lang::reads_facts(*side) ? evaluate(program_, *side, bindings) : Value();
    if (!part.is_none()) sides.push_back(fmt::format("{} is {}", quoter_.text(side->span), quoter_.brief(part)));
  }
  return sides.empty() ? reason : fmt::to_string(fmt::join(sides, ", and "));
}

void Obstacles::describe(const lang::Assignment& condition, Failure& failure, Obstacle& obstacle) {
  const Value value = evaluate(program_, *condition.value, failure.matches.front());
  if (value.is_none()) {
    obstacle.reason = "it fails: " + last_error(program_.runtime);
    return;
  }
  const lang::Pattern target{lang::Variable{condition.target}};
  DistanceMeter meter(program_, quoter_, failure.variables, failure.wishes);
  obstacle.reason = fmt::to_string(fmt::join(meter.measure(target, value, failure.matches.front()).differences, "; "));
}

void Obstacles::describe(const lang::Existence& condition, Failure& failure, Obstacle& obstacle) {
  if (condition.negated) {
    show_match(condition.inner, failure.matches.front(), obstacle);
    obstacle.reason = obstacle.evidence.empty() ? "what it rules out holds" : "this is in the way:";
  } else if (auto cause = in_conditions(condition.inner, failure.variables, {failure.matches.front()})) {
    obstacle.reason = "it has no match";
    obstacle.causes.push_back(std::move(*cause));
  }
}

void Obstacles::describe(const lang::Disjunction& condition, Failure& failure, Obstacle& obstacle) {
  obstacle.reason = "no branch holds";
  for (const lang::Conditions& branch : condition.branches) {
    auto cause = in_conditions(branch, failure.variables, {failure.matches.front(), failure.wishes});
    if (cause) obstacle.causes.push_back(std::move(*cause));
  }
}

void Obstacles::show_match(const lang::Conditions& conditions, const Bindings& known, Obstacle& obstacle) {
  Inquiry inquiry(program_, conditions, known);
  inquiry.for_each(known, [&] {
    for (const FactRef& fact : inquiry.facts()) obstacle.evidence.push_back({quoter_.fact(fact)});
    return false;
  });
}

}  // namespace jertl::engine::explain
