#include "tests/model/random/generator.hpp"

#include <algorithm>

#include "tests/model/random/programs.hpp"

namespace jertl::trial {
namespace {

using Style = KindShape::Style;
using Key = KindShape::Key;
using Verb = Change::Verb;

KindShape derived_kind(std::string name, unsigned layer, bool prefers_pairs, Dice& dice) {
  const std::size_t width = prefers_pairs ? 2 : dice.from_to(1, 3);
  const Style style = width == 1 ? Style::bare : dice.percent(50) ? Style::array : Style::object;
  return {std::move(name), width, style, Key::none, layer};
}

Schema random_schema(Flavour flavour, Dice& dice) {
  Schema schema{
      {{"edge", 2, Style::array}, {"link", 2, Style::object}, {"root", 1, Style::bare}, {"bag", 2, Style::listed}}};
  if (flavour == Flavour::graphs) {
    schema.numbers = dice.from_to(18, 26);
    schema.kinds.push_back(derived_kind("d0", 1, true, dice));
    return schema;
  }
  schema.kinds.insert(
      schema.kinds.end(),
      {{"item", 3, Style::array}, {"stock", 2, Style::object, Key::declared}, {"label", 2, Style::labelled}});
  schema.numbers = dice.from_to(3, 5);
  for (unsigned layer = 1, layers = flavour == Flavour::acting ? 1 : dice.from_to(1, 3); layer <= layers; ++layer) {
    const std::string name = "d" + std::to_string(layer);
    if (flavour != Flavour::chains && dice.percent(30)) {
      schema.kinds.push_back(
          {name, 3, Style::object, dice.pick<Key>({Key::declared, Key::least, Key::least, Key::greatest}), layer});
      continue;
    }
    const bool prefers_pairs = flavour == Flavour::chains && (layer == 1 || dice.percent(60));
    schema.kinds.push_back(derived_kind(name, layer, prefers_pairs, dice));
    if (dice.percent(40)) schema.kinds.push_back(derived_kind(name + "b", layer, prefers_pairs, dice));
  }
  return schema;
}

class HistoryWriter {
 public:
  HistoryWriter(const Schema& schema, Flavour flavour, Dice& dice) : schema_(schema), flavour_(flavour), dice_(dice) {}

  std::vector<Step> write(bool is_stored) {
    const bool is_large = flavour_ == Flavour::graphs;
    std::vector<Step> steps(is_large ? 5 : dice_.from_to(6, 12));
    for (Step& step : steps) {
      const bool is_first = &step == &steps.front();
      const unsigned many = is_large ? 4 * schema_.numbers : flavour_ == Flavour::acting ? 12 : 25;
      const unsigned count = is_first ? many : dice_.percent(15) ? many / 2 : dice_.from_to(1, 4);
      for (unsigned index = 0; index < count; ++index) step.changes.push_back(is_first ? addition() : change());
      std::ranges::stable_sort(step.changes, {}, &Change::verb);
      if (!is_first) step.event = event(is_stored);
      step.reads_everything = !is_stored || &step == &steps.back() || dice_.percent(25);
    }
    return steps;
  }

 private:
  Step::Event event(bool is_stored) {
    if (dice_.percent(10)) return Step::Event::other_rules;
    if (is_stored) return dice_.percent(60) ? Step::Event::reopen : Step::Event::none;
    return dice_.percent(80) ? Step::Event::none
                             : dice_.pick<Step::Event>({Step::Event::checkpoint, Step::Event::reset});
  }

  Change change() {
    const bool has_calls = flavour_ == Flavour::deriving || flavour_ == Flavour::acting;
    if (has_calls && dice_.percent(flavour_ == Flavour::acting ? 25 : 8)) return call();
    if (dice_.percent(50)) return addition();
    Change removal = dice_.pick(added_);
    removal.verb = Verb::remove;
    return removal;
  }

  Change call() {
    const std::string ruleset = flavour_ == Flavour::acting ? dice_.one_of({"first", "second", "want"}) : "want";
    return {ruleset == "want" && dice_.percent(50) ? Verb::drop : Verb::call, ruleset,
            "[" + schema_.field(dice_) + "]"};
  }

  Change addition() {
    if (!added_.empty() && dice_.percent(10)) return dice_.pick(added_);
    const KindShape kind =
        dice_.percent(25) ? schema_.named("edge") : dice_.pick(schema_.in_layers(0, dice_.percent(12) ? 3 : 0));
    Texts fields(kind.width);
    std::ranges::generate(fields, [&] { return schema_.field(dice_); });
    if (kind.style == Style::listed) {
      for (unsigned count = dice_.below(3); count > 0; --count) fields.back() += ", " + schema_.field(dice_);
    }
    std::string json = kind.fact(fields, dice_);
    if (json.starts_with('{') && dice_.percent(8)) json.insert(1, R"("more": {"y": 0}, )");
    if (kind.key == Key::none && kind.width > 1 && kind.style != Style::labelled && dice_.percent(2)) json = "null";
    return added_.emplace_back(Change{Verb::add, kind.name, json, kind.style == Style::labelled ? fields.front() : ""});
  }

  const Schema& schema_;
  Flavour flavour_;
  Dice& dice_;
  std::vector<Change> added_;
};

}  // namespace

Scenario random_scenario(Flavour flavour, bool is_stored, unsigned seed) {
  Dice dice(seed);
  const Schema schema = random_schema(flavour, dice);
  Scenario scenario{.is_stored = is_stored, .threads = dice.from_to(1, 3), .shuffle_seed = seed % 2 * seed};
  scenario.lowers_thresholds = seed % 3 != 0;
  const auto declare = [&](const std::vector<Declaration>& more) {
    scenario.declarations.insert(scenario.declarations.end(), more.begin(), more.end());
  };
  for (const KindShape& kind : schema.kinds) {
    if (kind.key != Key::none) declare({{kind.declaration()}});
  }
  const bool has_chains = flavour == Flavour::chains || flavour == Flavour::graphs;
  declare(has_chains ? chain_rules(schema, dice, flavour == Flavour::graphs ? 2 : 3) : deriving_rules(schema, dice));
  if (flavour == Flavour::acting) declare(action_rules(schema, dice));
  scenario.steps = HistoryWriter(schema, flavour, dice).write(is_stored);
  return scenario;
}

}  // namespace jertl::trial
