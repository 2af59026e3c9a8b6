// Random decision tables against a reading of them row by row: what they decide, and what the compiler finds in them.
#include <fmt/format.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <fstream>
#include <functional>
#include <limits>
#include <map>
#include <random>
#include <set>

#include "jertl/jertl.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl {
namespace {

using Json = boost::json::value;
using Request = boost::json::object;

struct RandomCell {
  std::string text;
  std::function<bool(const Json&)> passes;
  bool has_guard = false;
};

struct RandomRow {
  RandomCell number, word;  // of the inputs `n` and `w`
  int output;

  bool fits(const Request& request) const {
    const auto field = [&](const char* name) { return request.contains(name) ? request.at(name) : Json(); };
    return number.passes(field("n")) && word.passes(field("w"));
  }
  bool has_guard() const { return number.has_guard || word.has_guard; }
};

/// The numbers are 0.5, 1, 1.5 ... 3, and the words "b", "d" and "f".
class RandomCells {
 public:
  explicit RandomCells(unsigned seed) : dice_(seed) {}

  int below(int count) { return static_cast<int>(dice_() % static_cast<unsigned>(count)); }

  RandomCell cell(bool of_numbers) {
    if (below(5) == 0) return {below(2) == 0 ? "-" : "", [](const Json&) { return true; }};
    RandomCell list = part(of_numbers);
    while (below(4) == 0) {
      const RandomCell more = part(of_numbers);
      list = {list.text + ", " + more.text, [list, more](const Json& x) { return list.passes(x) || more.passes(x); },
              list.has_guard || more.has_guard};
    }
    if (below(6) != 0) return list;
    return {"not(" + list.text + ")", [list](const Json& x) { return !list.passes(x); }, list.has_guard};
  }

 private:
  RandomCell part(bool of_numbers) {
    const int steps = of_numbers ? 6 : 3;
    const int low = 1 + below(steps);
    const int high = low + 1 + below(2);
    const auto spelled = [&](int step) {
      return of_numbers ? fmt::format("{}", step / 2.0) : fmt::format("\"{}\"", static_cast<char>('`' + 2 * step));
    };
    // On one scale with the steps; not a number for null, so that every comparison fails.
    const auto at = [](const Json& x) {
      if (x.is_null()) return std::numeric_limits<double>::quiet_NaN();
      return x.is_string() ? (x.get_string()[0] - '`') / 2.0 : 2 * x.to_number<double>();
    };
    const bool with_low = below(2) == 0;
    const bool with_high = below(2) == 0;
    const auto above = [=](const Json& x) { return with_low ? at(x) >= low : at(x) > low; };
    const auto under = [=](const Json& x) { return with_high ? at(x) <= high : at(x) < high; };
    switch (below(of_numbers ? 12 : 24)) {
      case 0: return {"null", [](const Json& x) { return x.is_null(); }};
      case 1: return {"<<@ == " + spelled(low) + ">>", [=](const Json& x) { return at(x) == low; }, true};
      case 2: return {(with_low ? ">= " : ">") + spelled(low), above};
      case 3: return {(with_high ? "<=" : "< ") + spelled(high), under};
      case 4:
      case 5:
      case 6:
      case 7:
        return {(with_low ? "[" : "(") + spelled(low) + ".." + spelled(high) + (with_high ? "]" : ")"),
                [=](const Json& x) { return above(x) && under(x); }};
      default:
        return {of_numbers || with_low ? spelled(low) : spelled(low).substr(1, 1),
                [=](const Json& x) { return at(x) == low; }};
    }
  }

  std::mt19937 dice_;
};

/// One for each way in which the cells can tell inputs apart.
std::vector<Request> every_request() {
  std::vector<Request> requests;
  for (int quarter = 0; quarter <= 17; ++quarter) {
    for (char letter = '`'; letter <= 'k'; ++letter) {
      Request& request = requests.emplace_back();
      if (quarter > 0) request["n"] = quarter % 8 == 0 ? Json(quarter / 4) : Json(quarter / 4.0);
      if (letter > '`') request["w"] = std::string(1, letter);
    }
  }
  return requests;
}

/// Either way, row `i` is on line `i + 2` of its file.
std::string written(const std::vector<RandomRow>& rows, const std::string& policy, const std::filesystem::path& sheet) {
  std::string text = sheet.empty() ? "" : "out,W,n\n";
  const auto quoted = [](const RandomCell& cell) {
    std::string field = "\"";
    for (const char letter : cell.text) field.append(letter == '"' ? 2 : 1, letter);
    return field + '"';
  };
  for (const RandomRow& row : rows) {
    text += sheet.empty() ? fmt::format("| {} | {} | {} |\n", row.number.text, row.word.text, row.output)
                          : fmt::format("{},{},{}\n", row.output, quoted(row.word), quoted(row.number));
  }
  const std::string head = "table t " + policy + ": n, w --> out";
  if (sheet.empty()) return head + '\n' + text;
  std::ofstream(sheet) << text;
  return head + " from " + to_json(sheet.string().c_str());
}

std::set<std::size_t> rows_told(const std::vector<Diagnostic>& diagnostics, const std::string& words) {
  std::set<std::size_t> rows;
  for (const Diagnostic& each : diagnostics) {
    if (each.message.find(words) != std::string::npos) rows.insert(each.location.value().line - 2);
  }
  return rows;
}

/// The rows that `related(row, earlier)` holds of, for some earlier row without guards.
template <class Related>
std::set<std::size_t> rows_with_earlier(const std::vector<RandomRow>& rows, Related related) {
  std::set<std::size_t> found;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t earlier = 0; earlier < row; ++earlier) {
      if (!rows[earlier].has_guard() && related(rows[row], rows[earlier])) found.insert(row);
    }
  }
  return found;
}

void check_findings(const std::vector<RandomRow>& rows, const std::string& policy, const std::vector<Diagnostic>& told,
                    const std::vector<Request>& requests) {
  const auto rivals = [&](const RandomRow& row, const RandomRow& earlier) {
    return policy == "unique" && !row.has_guard() && row.output != earlier.output &&
           std::ranges::any_of(requests, [&](const Request& each) { return row.fits(each) && earlier.fits(each); });
  };
  REQUIRE(rows_told(told, "outputs differ") == rows_with_earlier(rows, rivals));
  const auto hidden = [&](RandomRow row, const RandomRow& earlier) {
    for (RandomCell* cell : {&row.number, &row.word}) {
      if (cell->has_guard) cell->passes = [](const Json&) { return true; };
    }
    return policy == "first" && std::ranges::any_of(requests, [&](const Request& each) { return row.fits(each); }) &&
           std::ranges::all_of(requests, [&](const Request& each) { return !row.fits(each) || earlier.fits(each); });
  };
  REQUIRE(rows_told(told, "never decides") == rows_with_earlier(rows, hidden));
  for (const Diagnostic& each : told) {
    CAPTURE(each.text);
    const std::size_t open = each.message.find('{');
    REQUIRE(open != std::string::npos);
    Request example = parse_json(each.message.substr(open, each.message.find('}') + 1 - open)).as_object();
    if (const Json* word = example.if_contains("w"); word != nullptr && word->is_string()) {
      const boost::json::string& text = word->get_string();  // "ba" lies where "c" does, and "" where "a" does
      if (text.size() != 1) example["w"] = std::string(1, text.empty() ? 'a' : static_cast<char>(text[0] + 1));
    }
    const auto fitting = std::ranges::count_if(rows, [&](const RandomRow& row) { return row.fits(example); });
    if (each.message.starts_with("two rows")) REQUIRE(fitting >= 2);
    if (each.message.starts_with("no row") && example.size() == 2) REQUIRE(fitting == 0);
  }
}

void check_decision(const std::vector<RandomRow>& rows, const std::string& policy, const Transformer& table,
                    const Request& request) {
  boost::json::array fitting;
  for (const RandomRow& row : rows) {
    if (row.fits(request)) fitting.push_back(Request{{"out", row.output}});
  }
  CAPTURE(to_json(request));
  if (policy == "unique" && std::ranges::any_of(fitting, [&](const Json& each) { return each != fitting[0]; })) {
    REQUIRE_THROWS_WITH(table.transform(request).value().filled(), Catch::Contains("two rows of `t` fit"));
    return;
  }
  const Json expected = policy == "collect" ? Json(fitting) : fitting.empty() ? Json() : fitting[0];
  REQUIRE(to_json(table.transform(request).value().filled()) == to_json(expected));
}

TEST_CASE("A random table decides as its rows read one by one, and the compiler finds what they show") {
  const ScratchFolder folder;
  const std::vector<Request> requests = every_request();
  std::map<std::string, std::size_t> seen;
  for (unsigned seed = 0; seed < 150; ++seed) {
    RandomCells random(seed);
    const std::string policy = std::array{"unique", "first", "collect"}.at(seed % 3);
    std::vector<RandomRow> rows(1 + random.below(policy == "collect" ? 90 : seed % 2 == 0 ? 4 : 18));
    for (RandomRow& row : rows) row = {random.cell(true), random.cell(false), random.below(3)};
    const std::string text = written(rows, policy, seed % 4 < 2 ? "" : folder / "t.csv");
    CAPTURE(seed, written(rows, policy, ""));
    std::optional<Rules> rules;
    std::vector<Diagnostic> told;
    try {
      told = rules.emplace(Rules::parse(text)).warnings();
    } catch (const RulesError& error) {
      told = error.diagnostics();
    }
    check_findings(rows, policy, told, requests);
    for (const Diagnostic& each : told) ++seen[each.message.substr(0, 6)];
    if (!rules) continue;
    const Transformer table("t", {.module = *rules});
    for (int trial = 0; trial < 40; ++trial) {
      check_decision(rows, policy, table,
                     requests[static_cast<std::size_t>(random.below(static_cast<int>(requests.size())))]);
    }
  }
  CHECK(seen.contains("two ro"));
  CHECK(seen.contains("this r"));
}

TEST_CASE("Each gap that random ranges leave between them is told once") {
  constexpr int kHalves = 60;
  std::size_t all_gaps = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    RandomCells random(seed);
    std::string text = "table t: n --> out\n";
    std::vector<bool> covered(kHalves);
    for (int rows = 2 + random.below(12); rows > 0; --rows) {
      const int low = random.below(kHalves / 2 - 4);
      const int high = low + 1 + random.below(3);
      const int open_low = random.below(2);
      const int open_high = random.below(2);
      text += fmt::format("| {}{}..{}{} | 1 |\n", "[("[open_low], low, high, "])"[open_high]);
      std::fill(covered.begin() + 2 * low + open_low, covered.begin() + 2 * high + 1 - open_high, true);
    }
    CAPTURE(text);
    const Rules rules = Rules::parse(text);
    std::set<std::ptrdiff_t> told;
    for (const Diagnostic& warning : rules.warnings()) {
      const auto example =
          covered.begin() + std::lround(2 * std::stod(warning.message.substr(warning.message.find(':') + 1)));
      REQUIRE_FALSE(*example);
      REQUIRE(told.insert(std::find(example, covered.end(), true) - covered.begin()).second);
    }
    covered.erase(std::unique(covered.begin(), covered.end()), covered.end());
    REQUIRE(told.size() + 1 == static_cast<std::size_t>(std::count(covered.begin(), covered.end(), true)));
    all_gaps += told.size();
  }
  CHECK(all_gaps > 100);
}

}  // namespace
}  // namespace jertl
