// Random action rules. Some of them loop or fail, which is a test too.
#include <fmt/core.h>

#include "tests/model/random/conditions.hpp"
#include "tests/model/random/programs.hpp"

namespace jertl::trial {
namespace {

using Style = KindShape::Style;

/// A change to the fact that `f` names.
std::string overlay_action(const KindShape& kind, Conditions& conditions, Dice& dice) {
  const std::string term = conditions.computed_term();
  const std::string known = conditions.term();
  if (dice.percent(25)) return "f :- _";
  if (kind.style == Style::array) return "f :+ " + kind.fact(conditions.terms(kind.width), dice);
  if (kind.style == Style::listed && dice.percent(60)) {
    return dice.one_of({fmt::format(R"(f :+ {{"tags": [*_, {}]}})", term),
                        fmt::format(R"(f :+ {{"tags": [{}]}})", term),
                        fmt::format(R"(f :- {{"tags": [*_, {}, *_]}})", known)});
  }
  return dice.one_of({fmt::format(R"(f :+ {{"q": {}}})", term), fmt::format(R"(f :+ {{"p": {}}})", term),
                      fmt::format(R"(f :+ {{"more": {{"z": {}}}}})", term), R"(f :- {"more": _})"});
}

std::string other_action(const Schema& schema, Conditions& conditions, const Texts& commands, Dice& dice) {
  KindShape kind = dice.pick(schema.in_layers(0, dice.percent(85) ? 0 : 2));
  if (kind.style == Style::labelled) kind = schema.named("edge");
  Texts fields = conditions.terms(kind.width);
  const std::string key = conditions.term();
  switch (dice.below(8)) {
    case 0:
    case 1: return kind.name + " :+ " + kind.fact(fields, dice);
    case 2: fields.back() = kind.width > 1 ? "_" : key; [[fallthrough]];
    case 3: return kind.name + " :- " + kind.fact(fields, dice);
    case 4: return fmt::format(R"({}@stock :+ {{"q": {}}})", key, conditions.computed_term());
    case 5: return fmt::format("{}@label :+ {}", key, conditions.computed_term());
    default:
      return fmt::format("O=O=O {} [{}]", commands.empty() || dice.percent(20) ? "want" : dice.pick(commands), key);
  }
}

/// `commands` are those that the rule may make.
Declaration action_rule(const Schema& schema, const std::string& name, Texts parameters, const Texts& commands,
                        Dice& dice) {
  std::string head = "rule " + name + (parameters.empty() ? "" : " [" + joined(parameters, ", ") + "]");
  const std::vector<KindShape> all = schema.in_layers(0, 2);
  const KindShape first = dice.pick(dice.percent(70) ? schema.in_layers(0, 0) : all);
  const bool names_fact =
      first.layer == 0 && first.style != Style::bare && first.style != Style::labelled && dice.percent(70);
  Conditions conditions(schema, dice, std::move(parameters));
  conditions.join(first, names_fact ? "f" : "");
  if (dice.percent(40)) conditions.join(dice.pick(all));
  if (dice.percent(40)) conditions.refine(all, all);

  Texts actions;
  if (names_fact && dice.percent(80)) actions.push_back(overlay_action(first, conditions, dice));
  for (unsigned count = dice.below(5) / 2; count > 0; --count)
    actions.push_back(other_action(schema, conditions, commands, dice));
  if (dice.percent(10)) dice.shuffle(actions);
  Texts noted = conditions.terms(2);
  if (names_fact && dice.percent(20)) noted.back() = first.style == Style::array ? "f" : dice.one_of({"f", "<<f.q>>"});
  actions.push_back(fmt::format(R"("all"@fired :+ [*_, ["{}", {}]])", name, joined(noted, ", ")));

  if (dice.percent(30)) head += " priority " + dice.one_of({"-1", "1", "2"});
  if (dice.percent(35)) head += " once";
  if (dice.percent(25)) head += fmt::format(" by <<{}>>", conditions.term());
  Declaration rule = conditions.rule(head, actions);
  rule.keeps_its_place = true;
  return rule;
}

}  // namespace

std::vector<Declaration> action_rules(const Schema& schema, Dice& dice) {
  std::vector<Declaration> rules;
  for (unsigned number = dice.from_to(1, 3); number > 0; --number) {
    rules.push_back(action_rule(schema, "act" + std::to_string(number), {}, {"first", "second"}, dice));
    if (dice.percent(15)) rules.back().only_in_version = dice.below(kVersions);
  }
  rules.push_back(action_rule(schema, "first", {"x"}, {"second"}, dice));
  rules.push_back({.text = "ruleset second", .keeps_its_place = true});
  for (unsigned number = dice.from_to(1, 2); number > 0; --number) {
    rules.push_back(action_rule(schema, "second" + std::to_string(number), {"x"}, {}, dice));
  }
  return rules;
}

}  // namespace jertl::trial
