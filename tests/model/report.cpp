// Writes a scenario out as rules and lines of JSON, and cuts a failing one down to what matters.
#include <fmt/core.h>

#include <array>
#include <stdexcept>

#include "tests/model/random/schema.hpp"
#include "tests/model/replay.hpp"

namespace jertl::trial {
namespace {

bool shows_difference(const Scenario& scenario) {
  try {
    return !replay(scenario).difference.empty();
  } catch (const std::invalid_argument&) {
    return false;
  }
}

/// Takes away each of `parts`, which belong to `scenario`, that the difference does not need.
template <class Part>
bool thin_out(std::vector<Part>& parts, const Scenario& scenario) {
  const std::size_t count = parts.size();
  for (auto index = static_cast<std::ptrdiff_t>(count); index-- > 0;) {
    const Part part = parts[index];
    parts.erase(parts.begin() + index);
    if (!shows_difference(scenario)) parts.insert(parts.begin() + index, part);
  }
  return parts.size() != count;
}

template <class Setting>
void try_setting(Setting& setting, Setting plain, const Scenario& scenario) {
  const Setting old = std::exchange(setting, plain);
  if (old != plain && !shows_difference(scenario)) setting = old;
}

void shrink(Scenario& scenario) {
  for (bool shrank = true; shrank;) {
    shrank = thin_out(scenario.steps, scenario);
    shrank |= thin_out(scenario.declarations, scenario);
    for (Step& step : scenario.steps) {
      try_setting(step.event, Step::Event::none, scenario);
      shrank |= thin_out(step.changes, scenario);
    }
    try_setting(scenario.shuffle_seed, 0U, scenario);
    try_setting(scenario.is_stored, false, scenario);
  }
}

}  // namespace

// Rules that are free to move go first, so that none of them strays into a ruleset.
std::string rules_text(const Scenario& scenario, unsigned version, bool shuffled) {
  std::array<Texts, 2> lines;
  for (const Declaration& declaration : scenario.declarations) {
    if (declaration.only_in_version.value_or(version) != version) continue;
    lines[declaration.keeps_its_place ? 1 : 0].push_back((shuffled ? declaration.reordered : declaration.text) + "\n");
  }
  if (shuffled) Dice(scenario.shuffle_seed).shuffle(lines[0]);
  return joined(lines[0], "") + joined(lines[1], "");
}

std::string changes_text(const std::vector<Change>& changes) {
  constexpr std::array kVerbs{"remove", "drop", "add", "call"};
  std::array<Texts, kVerbs.size()> lists;
  for (const Change& change : changes) {
    const bool is_call = change.verb == Change::Verb::drop || change.verb == Change::Verb::call;
    const std::string key = change.key.empty() ? "" : R"(, "key": )" + change.key;
    lists[static_cast<std::size_t>(change.verb)].push_back(
        is_call ? fmt::format(R"({{"ruleset": "{}", "args": {}}})", change.name, change.json)
                : fmt::format(R"({{"kind": "{}", "value": {}{}}})", change.name, change.json, key));
  }
  Texts parts;
  for (std::size_t verb = 0; verb < lists.size(); ++verb) {
    if (!lists[verb].empty()) parts.push_back(fmt::format(R"("{}": [{}])", kVerbs[verb], joined(lists[verb], ", ")));
  }
  return "{" + joined(parts, ", ") + "}";
}

std::string smallest_report(Scenario scenario) {
  constexpr std::array kEvents{"", "the other rules, then ", "reopen, then ", "checkpoint, then ", "reset, then "};
  shrink(scenario);
  const std::string rules = rules_text(scenario, 0, scenario.shuffle_seed != 0);
  const std::string other_rules = rules_text(scenario, 1, scenario.shuffle_seed != 0);
  std::string report = fmt::format("{}, with the rules\n{}", scenario.is_stored ? "On a store" : "In memory", rules);
  if (other_rules != rules) report += "and the other rules\n" + other_rules;
  for (const Step& step : scenario.steps) {
    report += fmt::format("{}{}\n", kEvents[static_cast<std::size_t>(step.event)], changes_text(step.changes));
  }
  return report + replay(scenario).difference;
}

}  // namespace jertl::trial
