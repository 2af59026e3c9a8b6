// Random deriving rules. All their values stay among a few numbers, so every recursion ends.
#include <fmt/core.h>

#include "tests/model/random/conditions.hpp"
#include "tests/model/random/programs.hpp"

namespace jertl::trial {
namespace {

using Key = KindShape::Key;

Declaration general_rule(const Schema& schema, const KindShape& kind, unsigned number, Dice& dice) {
  const bool may_recurse = kind.key == Key::none && number > 0;
  const std::vector<KindShape> closed = schema.in_layers(0, kind.layer - 1);
  const std::vector<KindShape> open = may_recurse ? schema.in_layers(0, kind.layer) : closed;
  Conditions conditions(schema, dice);
  conditions.join(dice.pick(may_recurse && dice.percent(60) ? schema.in_layers(kind.layer, kind.layer) : closed));
  for (unsigned count = dice.below(3); count > 0; --count) conditions.join(dice.pick(open));
  for (unsigned count = dice.below(5) / 2; count > 0; --count) conditions.refine(open, closed);

  Texts fields(kind.width);
  for (std::string& field : fields) field = conditions.computed_term();
  // Two values for one key fail the run, so most rules of such a kind have one value and a priority of their own.
  if (kind.key == Key::declared && dice.percent(85))
    std::fill(fields.begin() + 1, fields.end(), std::to_string(number));
  Texts conclusions{kind.name + " := " + kind.fact(fields, dice)};
  if (kind.key == Key::none && dice.percent(10)) {
    conclusions.push_back(kind.name + " := " + kind.fact(conditions.terms(kind.width), dice));
  }
  const unsigned priority = dice.percent(90) ? number : 0;
  return conditions.rule(fmt::format("rule {}_{} priority {}", kind.name, number, priority), conclusions);
}

/// Shortest or widest paths, in which "r" is the node before, so that equals differ.
Declaration best_path_rule(const Schema& schema, const KindShape& kind, unsigned number, Dice& dice) {
  Conditions conditions(schema, dice);
  conditions.join_on(kind, {"from", "cost", "_"});
  const bool is_weighted = dice.percent(60);
  is_weighted ? conditions.join_on(schema.named("item"), {"from", "to", "step"})
              : conditions.join_on(schema.named("edge"), {"from", "to"});
  const std::string step = is_weighted ? "step" : dice.one_of({"0", "1"});
  if (kind.key == Key::least) {
    conditions.append(fmt::format("next := <<cost + {}>>", step));
  } else if (dice.percent(50)) {
    conditions.append(fmt::format("next := <<min([cost + {}, 9])>>", step));
  } else {
    conditions.append(fmt::format("next := <<min([cost, {}])>>", step));
  }
  return conditions.rule(fmt::format("rule {}_{}", kind.name, number),
                         {kind.name + " := " + kind.fact({"to", "next", "from"}, dice)});
}

std::vector<Declaration> call_rules(const Schema& schema, Dice& dice) {
  const KindShape& edge = schema.named("edge");
  Conditions start(schema, dice);
  start.join(dice.pick(schema.in_layers(0, 2)));
  Conditions onward(schema, dice, {"x"});
  onward.join_on(edge, {"x", "y"});
  return {start.rule("rule wanting", {fmt::format("O=O=O want [{}]", start.term())}),
          onward.rule("rule want [x]", {"wanted := [x, y]", "O=O=O want [y]"})};
}

Declaration chain_rule(const Schema& schema, const KindShape& kind, unsigned number, unsigned longest, Dice& dice) {
  const auto pairs_in = [&](unsigned lowest, unsigned highest) {
    std::vector<KindShape> kinds = schema.in_layers(lowest, highest);
    std::erase_if(kinds, [](const KindShape& other) { return other.width != 2; });
    return kinds;
  };
  const auto node = [](unsigned index) { return "n" + std::to_string(index); };
  const unsigned length = dice.from_to(number == 0 ? 1 : 2, longest);
  const unsigned recursive_at = number == 0 ? length : dice.below(length);
  Conditions conditions(schema, dice);
  for (unsigned index = 0; index < length; ++index) {
    const bool recurses = index == recursive_at || (number > 0 && dice.percent(15));
    const KindShape link = dice.pick(recurses ? pairs_in(kind.layer, kind.layer) : pairs_in(0, kind.layer - 1));
    conditions.join_on(link,
                       dice.percent(75) ? Texts{node(index), node(index + 1)} : Texts{node(index + 1), node(index)});
  }
  if (dice.percent(15)) conditions.join_on(schema.named("root"), {node(dice.below(length + 1))});
  if (dice.percent(10)) conditions.join_on(dice.pick(pairs_in(0, kind.layer)), {node(dice.below(length + 1)), "_"});
  if (dice.percent(15))
    conditions.append(fmt::format("<<n0 {} {}>>", dice.one_of({"!=", "!=", "!=", "<"}), node(length)));
  const Texts ends =
      dice.percent(90) ? Texts{node(0), node(length)} : Texts{node(length), node(dice.below(length + 1))};
  return conditions.rule(fmt::format("rule {}_{}", kind.name, number), {kind.name + " := " + kind.fact(ends, dice)});
}

/// Some rules come and go with the version, and some are different in each.
template <class Write>
std::vector<Declaration> rules_for_each_kind(const Schema& schema, Dice& dice, Write write) {
  std::vector<Declaration> rules;
  for (const KindShape& kind : schema.kinds) {
    if (kind.layer == 0) continue;
    for (unsigned number = 0, count = dice.from_to(1, 3); number < count; ++number) {
      rules.push_back(write(kind, number));
      if (!dice.percent(20)) continue;
      const unsigned version = dice.below(kVersions);
      rules.back().only_in_version = version;
      if (dice.percent(50)) rules.emplace_back(write(kind, number)).only_in_version = (version + 1) % kVersions;
    }
  }
  return rules;
}

}  // namespace

std::vector<Declaration> deriving_rules(const Schema& schema, Dice& dice) {
  std::vector<Declaration> rules = rules_for_each_kind(schema, dice, [&](const KindShape& kind, unsigned number) {
    const bool keeps_best = kind.key == Key::least || kind.key == Key::greatest;
    return keeps_best && number > 0 ? best_path_rule(schema, kind, number, dice)
                                    : general_rule(schema, kind, number, dice);
  });
  for (const Declaration& rule : call_rules(schema, dice)) rules.push_back(rule);
  return rules;
}

std::vector<Declaration> chain_rules(const Schema& schema, Dice& dice, unsigned longest_path) {
  return rules_for_each_kind(schema, dice, [&](const KindShape& kind, unsigned number) {
    return kind.width == 2 ? chain_rule(schema, kind, number, longest_path, dice)
                           : general_rule(schema, kind, number, dice);
  });
}

}  // namespace jertl::trial
