// Bulk joins against the naive evaluator, on wide and cyclic rules and on several threads.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <catch2/catch.hpp>
#include <set>

#include "tests/model/random/dice.hpp"
#include "tests/model/replay.hpp"
#include "tests/model/seeds.hpp"

namespace jertl::trial {
namespace {

/// Kinds `g0` and `g1` are only given. `k0` and `k1` may read each other, and `k2` all of those.
class JoinScenario {
 public:
  explicit JoinScenario(unsigned seed) : dice_(seed) {
    for (const char* name : {"g0", "g1", "k0", "k1", "k2"})
      kinds_.push_back({name, dice_.from_to(1, 4), dice_.percent(50)});
  }

  Scenario write(bool is_stored) {
    Scenario scenario{.is_stored = is_stored, .threads = dice_.from_to(1, 3), .lowers_thresholds = true};
    for (std::size_t kind = 2; kind < kinds_.size(); ++kind) {
      for (unsigned number = 0, count = dice_.from_to(1, 3); number < count; ++number)
        scenario.declarations.push_back({rule(kind, number)});
    }
    std::vector<Change> given;
    for (const unsigned count : {24, 1, 2, 10, 1, 3}) {
      Step& step = scenario.steps.emplace_back(Step{dice_.percent(40) ? Step::Event::reopen : Step::Event::none});
      step.reads_everything = dice_.percent(60);
      for (unsigned change = 0; change < count; ++change) {
        if (count < 20 && dice_.percent(50)) {
          step.changes.push_back(dice_.pick(given));
          step.changes.back().verb = Change::Verb::remove;
          continue;
        }
        const Shape& kind = kinds_[dice_.below(dice_.percent(90) ? 2 : kinds_.size())];
        step.changes.push_back(
            given.emplace_back(Change{Change::Verb::add, kind.name, fact(kind, [this] { return constant(); })}));
      }
      std::ranges::stable_sort(step.changes, {}, &Change::verb);
    }
    return scenario;
  }

 private:
  struct Shape {
    std::string name;
    unsigned width;
    bool is_object;
  };

  std::string constant() { return dice_.percent(3) ? dice_.one_of({"1.0", "null"}) : std::to_string(dice_.below(3)); }
  std::string bound() {
    return bound_.empty() || dice_.percent(8) ? constant() : dice_.pick(std::vector(bound_.begin(), bound_.end()));
  }

  template <class Part>
  std::string fact(const Shape& kind, Part part) {
    if (kind.width == 1 && !kind.is_object) return part();
    std::vector<std::string> parts;
    for (unsigned column = 0; column < kind.width; ++column) {
      parts.push_back((kind.is_object ? fmt::format("\"{}\": ", "zayb"[column]) : "") + part());
    }
    return fmt::format(fmt::runtime(kind.is_object ? "{{{}}}" : "[{}]"), fmt::join(parts, ", "));
  }

  std::string premise(std::size_t kinds) {
    const Shape& kind = kinds_[dice_.below(kinds)];
    return kind.name + " ~ " + fact(kind, [this] {
             if (dice_.percent(15)) return dice_.percent(50) ? constant() : "_";
             return dice_.percent(35) && !bound_.empty() ? bound()
                                                         : *bound_.insert(fmt::format("v{}", dice_.below(6))).first;
           });
  }

  /// A recursion that moves one column along a lower kind, and keeps the others.
  std::string linear(const Shape& kind, std::size_t lower) {
    const unsigned moving = dice_.below(kind.width);
    const auto own = [&](const char* moved) {
      return fact(kind, [&, column = 0U]() mutable { return column++ == moving ? moved : fmt::format("v{}", column); });
    };
    const auto other = [&](const std::vector<std::string>& first, const std::vector<std::string>& rest) {
      const Shape& link = kinds_[dice_.below(lower)];
      return link.name + " ~ " + fact(link, [&, column = 0U]() mutable {
               return column < first.size() ? first[column++] : dice_.pick(rest);
             });
    };
    const std::string kept = fmt::format("v{}", moving == 0 ? 2 : 1);
    std::string text = "  " + kind.name + " ~ " + own("from") + "  " + other({"to", "from"}, {"_", "_", kept});
    if (dice_.percent(50)) text += "  not " + other({"to"}, {kept, kept, "1"});
    return text + " --> " + kind.name + " := " + own("to");
  }

  std::string rule(std::size_t kind, unsigned number) {
    bound_.clear();
    std::string text = fmt::format("rule r{}_{}:", kind, number);
    const std::size_t lower = kind == 4 ? 4 : 2;
    if (number > 0 && kinds_[kind].width > 1 && dice_.percent(25)) return text + linear(kinds_[kind], lower);
    for (unsigned count = dice_.from_to(1, 4); count > 0; --count)
      text += "  " + premise(number == 0 ? lower : std::max<std::size_t>(kind + 1, 4));
    if (dice_.percent(25)) {
      const Shape& other = kinds_[dice_.below(lower)];
      text += fmt::format("  {} {} ~ ", dice_.one_of({"not", "not", "exists"}), other.name);
      text += fact(other, [this] { return dice_.percent(25) ? "_" : bound(); });
    }
    if (dice_.percent(30))
      text += "  <<" + bound() + dice_.one_of({" != ", " != ", " < ", " >= ", " == "}) + bound() + ">>";
    if (dice_.percent(10)) {
      text += fmt::format("  made := <<({} + 1) % 3>>", bound());
      bound_.insert("made");
    }
    const auto part = [this] { return dice_.percent(4) ? fmt::format("<<{} ?? 2>>", bound()) : bound(); };
    return text + " --> " + kinds_[kind].name + " := " + fact(kinds_[kind], part);
  }

  Dice dice_;
  std::vector<Shape> kinds_;
  std::set<std::string> bound_;
};

void check_joins(bool is_stored, unsigned usual_count) {
  const Seeds seeds(usual_count);
  for (unsigned seed = seeds.first; seed < seeds.end; ++seed) {
    CAPTURE(seed);
    Scenario scenario = JoinScenario(seed).write(is_stored);
    scenario.shuffle_seed = seed + 1;
    const Verdict verdict = replay(scenario);
    if (!verdict.difference.empty()) FAIL(smallest_report(scenario));
    CHECK(verdict.commits > 0);
  }
}

TEST_CASE("Wide joins on several threads agree with the naive evaluator after every change") {
  check_joins(false, 100);
}

TEST_CASE("Wide joins on several threads agree with the naive evaluator in a store") { check_joins(true, 30); }

}  // namespace
}  // namespace jertl::trial
