// Matches that are followed in batches give the facts and the messages that they give one by one.
#include <catch2/catch.hpp>

#include "engine/bridge/access.hpp"
#include "engine/session/session_state.hpp"
#include "tests/engine/session/shown.hpp"

namespace jertl::shown {
namespace {

/// Order 600 has a quantity that is text, and order 700 a part without a price.
std::string outcome_of(const std::string& rule, bool in_batches, bool is_strict) {
  Options options;
  options.strict = is_strict;
  Session session(Rules::parse(R"(kind part key "sku"  rule r: )" + rule), options);
  engine::Access::state(session).memory.thresholds.batch = in_batches ? 0 : ~std::size_t{0};
  for (int sku = 0; sku < 20; ++sku) session.add("part", {{"sku", sku}, {"cents", 7 * sku}, {"shelf", sku % 4}});
  session.add("part", {{"sku", 99}, {"cents", nullptr}, {"shelf", 0}});
  for (int id = 0; id < 900; ++id) {
    boost::json::array lines;
    for (int line = 0; line < id % 5; ++line) lines.push_back({{"sku", (id + line) % 23}, {"qty", 1 + line}});
    if (id == 600) lines.push_back({{"sku", 3}, {"qty", "two"}});
    if (id == 700) lines.push_back({{"sku", 99}, {"qty", 1}});
    session.add("order", {{"id", id}, {"lines", std::move(lines)}});
  }
  std::string outcome;
  try {
    const Changes changes = session.run();
    for (const Diagnostic& warning : changes.warnings()) {
      outcome += warning.message;
      for (const std::string& hint : warning.hints) outcome += "\n" + hint;
    }
  } catch (const RunError& error) {
    return error.what();
  }
  return outcome + facts(session, "out");
}

TEST_CASE("A batch concludes the same facts, and names the same ones in a warning or an error") {
  const std::string order = R"(order ~ {"id": id, "lines": lines} )";
  const std::string line = R"(lines ~ [*_, {"sku": s, "qty": q}, *_]  s@part ~ {"cents": c} )";
  const auto [rule, named] = GENERATE_COPY(table<std::string, std::string>({
      {order + line + "<<q * 2 > 5>> --> out := [id, s]", R"("id":600)"},
      {order + line + "--> out := <<c + id>>", R"("id":700)"},
      {order + "n := <<sum(collect(" + line + "--> q * (c ?? 0)))>> --> out := [id, n]", R"("id":600)"},
      {order + "--> out := [id, <<count(collect(" + line + "<<c * 2 > 90>> --> 1))>>]", R"("id":700)"},
      {order + "not (" + line + "<<q > 3>>) --> out := id", R"("id":600)"},
      {order + R"(lines ~ [*_, {"sku": 3 | 4, "qty": q}, *_]  part ~ {"shelf": <<@ < q>>} --> out := id)", "two"},
      {order + "n := <<if id == 600 then 0 else sum(collect(" + line + "--> -q))>> --> out := [id, n]", "[600,0]"},
  }));
  const bool is_strict = GENERATE(false, true);
  CAPTURE(rule, is_strict);
  const std::string outcome = outcome_of(rule, true, is_strict);
  CHECK(outcome == outcome_of(rule, false, is_strict));
  CHECK_THAT(outcome, Catch::Contains(named));
}

}  // namespace
}  // namespace jertl::shown
