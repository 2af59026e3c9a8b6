// The planner against the matcher alone. `kind ~ p` means what `facts ~ [*_, p, *_]` means on the array of the kind's
// facts, which a one-shot operation runs from left to right without an index.
#include <fmt/core.h>

#include <boost/json/parse.hpp>
#include <boost/json/value_from.hpp>
#include <catch2/catch.hpp>
#include <set>

#include "jertl/json.hpp"
#include "jertl/processors.hpp"
#include "jertl/session.hpp"
#include "tests/model/random/dice.hpp"
#include "tests/model/seeds.hpp"

namespace jertl::trial {
namespace {

using Names = std::vector<std::string>;

/// Writes a fact condition's pattern between `#(` and `#)`.
class WildConditions {
 public:
  explicit WildConditions(Dice& dice) : dice_(dice) {}

  std::string conditions(Names& bound, unsigned count, unsigned depth) {
    std::string text = fact(bound);
    while (--count > 0) text += ", " + condition(bound, depth);
    return text;
  }

  std::string total(Names bound) {
    const std::string inner = conditions(bound, dice_.from_to(1, 2), 0);
    return fmt::format("{}(collect({} --> {}))", dice_.one_of({"count", "count", "max", "sum", "unique"}), inner,
                       term(bound));
  }

 private:
  std::string literal() { return dice_.one_of({"0", "1", "1", "2", "1.0", "null", "\"s\""}); }
  std::string term(const Names& bound) { return bound.empty() || dice_.percent(20) ? literal() : dice_.pick(bound); }
  std::string fresh(Names& bound) { return bound.emplace_back(fmt::format("v{}", ++names_)); }
  std::string variable(Names& bound) { return bound.empty() || dice_.percent(60) ? fresh(bound) : dice_.pick(bound); }

  std::string operand(const Names& bound) {
    if (bound.empty() || dice_.percent(65)) return term(bound);
    return dice_.pick(bound) + dice_.one_of({".p", ".q", " + 1", "[0]", ".p ?? 1"});
  }
  std::string comparison(const std::string& left, const Names& bound) {
    const std::string sign = dice_.one_of({"==", "==", "==", "!=", "<", ">=", "in"});
    return fmt::format("<<{} {} {}>>", left, sign, operand(bound));
  }

  std::string part(Names& bound, unsigned depth) {
    switch (dice_.below(depth > 0 ? 12 : 9)) {
      case 0: return "_";
      case 1: return literal();
      case 2: return comparison("@", bound);
      case 3: return term(bound) + " | " + literal();
      case 9: {
        const std::string name = fresh(bound);
        return name + "<<" + structure(bound, depth - 1) + ">>";
      }
      case 10:
      case 11: return structure(bound, depth - 1);
      default: return variable(bound);
    }
  }

  std::string structure(Names& bound, unsigned depth) {
    const unsigned roll = dice_.below(9);
    const std::string splat = roll == 2 ? variable(bound) : "_";
    const std::string first = part(bound, depth);
    switch (roll) {
      case 0: return "[" + first + ", " + part(bound, depth) + "]";
      case 1:
      case 2: return fmt::format("[*{}, {}, *_]", splat, first);
      case 3: return "[*_, " + first + "]";
      case 4: return "{\"p\": " + first + ", **" + variable(bound) + "}";
      case 5: return "{\"q\": " + first + "}";
      case 6: return "{\"p\": " + first + "}";
      default: return "{\"p\": " + first + ", \"q\": " + part(bound, depth) + "}";
    }
  }

  std::string fact(Names& bound) {
    const std::string kind = dice_.one_of({"a", "b", "c"});
    return kind + " ~ #(" + (dice_.percent(25) ? part(bound, 1) : structure(bound, 1)) + "#)";
  }

  std::string condition(Names& bound, unsigned depth) {
    Names inside = bound;
    switch (dice_.below(depth > 0 ? 12 : 7)) {
      case 0:
      case 1: return comparison(operand(bound), bound);
      case 2: {
        const std::string value = operand(bound);
        return fresh(bound) + " := <<" + value + ">>";
      }
      case 3:
        if (bound.empty()) return fact(bound);
        return dice_.pick(inside) + " ~ " + structure(bound, 0);
      case 7:
      case 8:
        return dice_.one_of({"not (", "not (", "exists ("}) + conditions(inside, dice_.from_to(1, 3), depth - 1) + ")";
      case 9: return comparison(total(bound), bound);
      case 10: {
        const std::string value = total(bound);
        return fresh(bound) + " := <<" + value + ">>";
      }
      case 11: {
        Names other = bound;
        const std::string first = conditions(inside, 1, 0);
        return "(" + first + ") or (" + condition(other, 0) + ")";
      }
      default: return fact(bound);
    }
  }

  Dice& dice_;
  unsigned names_ = 0;
};

std::string wild_value(Dice& dice, unsigned depth) {
  if (depth == 0 || dice.percent(depth == 2 ? 15 : 70))
    return dice.one_of({"0", "1", "1", "1", "2", "1.0", "null", "\"s\""});
  const std::string first = wild_value(dice, depth - 1);
  const std::string second = wild_value(dice, depth - 1);
  if (dice.percent(20))
    return fmt::format(fmt::runtime(dice.one_of({"[{}]", R"({{"p":{}}})", R"({{"q":{}}})"})), first);
  return fmt::format(fmt::runtime(dice.one_of({"[{},{}]", R"({{"p":{},"q":{}}})"})), first, second);
}

std::string spelled(std::string conditions, const char* open, const char* close) {
  for (std::size_t at = conditions.find('#'); at != std::string::npos; at = conditions.find('#', at)) {
    conditions.replace(at, 2, conditions[at + 1] == '(' ? open : close);
  }
  return conditions;
}

/// Returns how many facts were concluded over all the changes.
std::size_t compare_with_matcher(unsigned seed) {
  Dice dice(seed);
  Names bound;
  const std::string conditions = WildConditions(dice).conditions(bound, dice.from_to(2, 4), 2);
  std::string head = "[0";
  for (const std::string& name : bound) head += dice.percent(75) ? ", " + name : "";
  const std::string text =
      fmt::format("kind a kind b kind c rule r: {} --> out := {}]", spelled(conditions, "", ""), head);
  CAPTURE(seed, text);
  std::optional<Rules> rules;
  try {
    rules = Rules::parse(text);
  } catch (const RulesError&) {
    return 0;
  }
  Session session(*rules);
  const Rule oracle(fmt::format("{} --> out := {}]", spelled(conditions, "[*_, ", ", *_]"), head),
                    {.bindings = {{"a", nullptr}, {"b", nullptr}, {"c", nullptr}}});
  // `not` and `exists` stop at their first match, so the errors that they meet depend on the order of the facts.
  const bool meets_every_error = text.find("not (") == std::string::npos && text.find("exists") == std::string::npos;
  std::size_t concluded = 0;
  for (unsigned round = 0; round < 8; ++round) {
    for (unsigned changes = round == 0 ? 30 : dice.from_to(1, 4); changes > 0; --changes) {
      const std::string kind = dice.one_of({"a", "b", "c"});
      const std::vector<boost::json::value> there = session.facts(kind);
      if (there.empty() || dice.percent(55)) {
        session.add(kind, boost::json::parse(wild_value(dice, 2)));
      } else {
        session.remove(kind, dice.pick(there));
      }
    }
    const Changes changes = session.run();
    boost::json::object memory;
    for (const char* kind : {"a", "b", "c"}) memory[kind] = boost::json::value_from(session.facts(kind));
    std::set<std::string> expected;
    std::set<std::string> actual;
    for (const Inference& match : oracle.infer_all(memory)) expected.insert(to_json(match.fills().at("out")));
    for (const boost::json::value& fact : session.facts("out")) actual.insert(to_json(fact));
    CAPTURE(round, to_json(memory));
    REQUIRE(actual == expected);
    const auto is_an_error = [](const Diagnostic& warning) { return warning.message.starts_with("cannot"); };
    if (meets_every_error && std::ranges::any_of(changes.warnings(), is_an_error))
      REQUIRE_FALSE(oracle.warnings().empty());
    concluded += actual.size();
  }
  return concluded;
}

TEST_CASE("Joins in any order find what the conditions mean from left to right, after every change") {
  constexpr unsigned kUsualSeeds = 1000;
  const Seeds seeds(kUsualSeeds);
  unsigned fruitful = 0;
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) fruitful += compare_with_matcher(seed) > 0 ? 1 : 0;
  CHECK(fruitful >= (seeds.end - seeds.first) / 5);
}

}  // namespace
}  // namespace jertl::trial
