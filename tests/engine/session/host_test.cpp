// What the host brings: its structs, its functions, and its bounds on `import`.
#include <boost/describe/class.hpp>
#include <boost/json/value_from.hpp>
#include <boost/json/value_to.hpp>
#include <catch2/catch.hpp>
#include <fstream>

#include "tests/engine/session/shown.hpp"
#include "tests/scratch_folder.hpp"

namespace jertl::shown {
namespace {

using Catch::Contains;

struct Basket {
  std::string owner;
  std::vector<double> prices;
};
BOOST_DESCRIBE_STRUCT(Basket, (), (owner, prices))

struct Bill {
  std::string owner;
  double total = 0;
};
BOOST_DESCRIBE_STRUCT(Bill, (), (owner, total))

boost::json::value half_of_even(std::span<const boost::json::value> arguments) {
  if (arguments[0].as_int64() % 2 != 0) throw std::domain_error("it is odd");
  return arguments[0].as_int64() / 2;
}

TEST_CASE("Described structs go in and come out") {
  Session session(
      Rules::parse(R"(rule bill: basket ~ {"owner": o, "prices": p} --> bill := {"owner": o, "total": <<sum(p)>>})"));
  session.add("basket", boost::json::value_from(Basket{"ada", {1.5, 2.25}}));
  session.run();
  const auto bill = boost::json::value_to<Bill>(session.facts("bill").at(0));
  CHECK(bill.owner == "ada");
  CHECK(bill.total == 3.75);
}

TEST_CASE("A host function that throws rolls the run back, wherever it is called") {
  const char* text =
      GENERATE("rule r: n ~ n --> half := <<halve(n)>>", "rule r: n ~ n  h := <<halve(n)>> --> half := h",
               "rule r: n ~ n --> half :+ <<halve(n)>>");
  Session session(Rules::parse(text, "half.jertl", {.functions = {{"halve", 1, half_of_even}}}));
  session.add("n", 2);
  session.add("n", 3);
  CHECK_THAT(failure<RunError>([&] { session.run(); }),
             Contains("half.jertl:1:") && Contains("`halve` failed: it is odd"));
  CHECK(session.kinds().empty());
  session.add("n", 8);
  session.run();
  CHECK(facts(session, "half") == "4");
  CHECK(listed(session.query("half ~ h  <<halve(h) == 2>>")) == R"({"h":4})");
}

TEST_CASE("A call of a host function is checked with the rules") {
  const RulesOptions options{.functions = {{"halve", 1, half_of_even}}};
  CHECK_THAT(failure<RulesError>([&] { Rules::parse("rule r: --> n := <<halve(1, 2)>>", "r", options); }),
             Contains("r:1:"));
  CHECK_THAT(failure<RulesError>([&] { Rules::parse("rule r: --> n := <<halev(1)>>", "r", options); }),
             Contains("did you mean `halve`?"));
}

TEST_CASE("The host can forbid imports, or confine them to a folder") {
  const ScratchFolder folder;
  std::filesystem::create_directory(folder / "rules");
  std::ofstream(folder / "rules/inner.jertl") << "kind inner";
  std::ofstream(folder / "rules-not.jertl") << "kind outer";
  std::filesystem::create_symlink(folder / "rules-not.jertl", folder / "rules/link.jertl");
  const auto importing = [&](const std::string& path, const RulesOptions& options) {
    return Rules::parse("import \"" + path + '"', folder / "rules/main.jertl", options).kinds().at(0);
  };
  const RulesOptions confined{.import_root = folder / "rules"};

  CHECK(importing("../rules-not.jertl", {}) == "outer");
  CHECK(importing("inner.jertl", confined) == "inner");
  for (const std::string& path :
       std::vector<std::string>{"../rules-not.jertl", "link.jertl", folder / "rules-not.jertl"})
    CHECK_THAT(failure<RulesError>([&] { importing(path, confined); }), Contains("outside the folder"));
  CHECK_THAT(failure<RulesError>([&] { importing("inner.jertl", {.allow_imports = false}); }), Contains("not allowed"));
}

}  // namespace
}  // namespace jertl::shown
