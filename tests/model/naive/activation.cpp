#include "tests/model/naive/activation.hpp"

#include <algorithm>
#include <set>

#include "lang/syntax/walk.hpp"

namespace jertl::naive {
namespace {

/// What a rule reads of a variable that names a fact.
struct Reading {
  std::set<std::string> fields;
  bool whole = false;
};

bool is_variable(const lang::Expression& expression, lang::Slot slot) {
  const auto* const variable = std::get_if<lang::Variable>(&expression.node);
  return variable != nullptr && variable->slot == slot;
}

Reading reading_of(const lang::Rule& rule, lang::Slot slot) {
  Reading reading;
  int whole_reads = -1;  // the pattern that binds it reads nothing
  const auto in_pattern = [&](const lang::Pattern& pattern) {
    if (const auto* variable = std::get_if<lang::Variable>(&pattern.node)) whole_reads += variable->slot == slot;
    if (const auto* named = std::get_if<lang::NamedPattern>(&pattern.node)) whole_reads += named->slot == slot;
  };
  const auto in_expression = [&](const lang::Expression& expression) {
    whole_reads += is_variable(expression, slot);
    const auto* const member = std::get_if<lang::Member>(&expression.node);
    if (member == nullptr || !is_variable(*member->object, slot)) return;
    reading.fields.insert(member->name);
    --whole_reads;
  };
  lang::walk(rule, {.pattern = in_pattern, .expression = in_expression});
  reading.whole = whole_reads > 0;
  return reading;
}

Json part_read(const Reading& reading, const Json& value) {
  if (reading.whole) return value;
  boost::json::object part;
  for (const std::string& field : reading.fields) {
    part[field] = value.is_object() && value.get_object().contains(field) ? value.at(field) : Json();
  }
  return part;
}

Activation describe(const lang::Rule& rule, const Match& match) {
  Activation activation{&rule, match};
  boost::json::object bindings;
  for (const auto& [slot, value] : match.bindings) {
    if (rule.variables[index_of(slot)].outer) bindings[rule.variables[index_of(slot)].name] = value;
  }
  activation.bindings = bindings;

  for (const Premise& premise : match.premises) {
    activation.occasion += std::to_string(premise.id) + " ";
    activation.recency.push_back(premise.fact->recency);
    if (!premise.name || !rule.variables[index_of(*premise.name)].outer) continue;
    bindings[rule.variables[index_of(*premise.name)].name] =
        part_read(reading_of(rule, *premise.name), premise.fact->value);
  }
  std::ranges::sort(activation.recency, std::greater());
  activation.identity = activation.occasion + canonical(bindings);
  for (const std::size_t place : match.places) activation.occasion += "@" + std::to_string(place);
  return activation;
}

}  // namespace

std::vector<Activation> activations_of(const lang::Rule& rule, const Memory& memory) {
  std::vector<Activation> activations;
  Matching matching(memory);
  matching.solve(rule.conditions, [&] { activations.push_back(describe(rule, matching.state)); });
  return activations;
}

}  // namespace jertl::naive
