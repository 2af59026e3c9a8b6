// Which rules are safe when facts are split by their "user".
#include "lang/tooling/partitioning.hpp"

#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

std::string partition_warnings(const std::string& text) {
  Module module = compiled(text);
  REQUIRE_FALSE(has_errors(module.diagnostics));
  module.diagnostics = check_partitioning(module, "user").warnings;
  return rendered(module);
}

TEST_CASE("Facts that must have the same field are in one partition") {
  const std::string text = GENERATE(
      R"(rule r: a ~ {"user": u} b ~ {"user": u} --> c := u)",
      R"(rule r: a ~ x b ~ y <<x.user == y["user"] and x != y>> --> c := 1)",
      R"(rule r: a ~ x b ~ {"user": <<@ == x.user>>} --> c := 1)",
      R"(rule r: a ~ x x ~ {"user": u} v := u b ~ {"user": v} --> c := 1)",
      R"(rule r: a ~ {"user": "root"} b ~ {"user": "root"} --> c := 1)",
      R"(rule r: a ~ {"user": u} not b ~ {"user": u} --> c := <<sum(collect(a ~ {"user": u, "n": n} --> n))>>)",
      R"(rule r: (a ~ {"user": u}) or (b ~ {"user": u}) not c ~ {"user": u} --> d := u)",
      R"(rule r: (a ~ {"user": u}) or (b ~ {"user": v}) --> d := 1)",
      R"(kind account key "user" rule r: a ~ {"user": u} u@account ~ _ --> u@account :+ {"seen": true})",
      R"(rule r: a ~ x<<{"user": u}>> b ~ {"user": u} --> x :+ {"seen": true} b :- {"user": u})",
      R"(rule r: a ~ {"user": u, "sku": s} price ~ {"sku": s} not banned ~ s --> c := u)",
      R"(rule r: price ~ {"sku": s} exists a ~ {"user": _, "sku": s} --> sold := s)");
  INFO(text);
  CHECK(partition_warnings(text).empty());
}

TEST_CASE("The field is followed through derived kinds and calls, wherever they put it") {
  const std::string text = GENERATE(
      R"(rule r: a ~ {"user": u} --> b := u  rule s: b ~ u a ~ {"user": u} --> c := u)",
      R"(rule r: a ~ {"user": u} --> b := {"who": u}  rule s: b ~ {"who": u} a ~ {"user": u} --> c := u)",
      R"(rule r: a ~ x --> b := {**x, "n": 1}  rule s: b ~ {"user": u} a ~ {"user": u} --> c := u)",
      R"(rule r: a ~ {"user": u} --> chain s [0, u]  rule s [n, u]: a ~ {"user": u, "n": n} --> chain s [<<n + 1>>, u])",
      R"(kind b key "user" keep max "n"  rule r: a ~ {"user": u, "n": n} --> b := {"user": u, "n": n})");
  INFO(text);
  CHECK(partition_warnings(text).empty());
}

TEST_CASE("A rule that could need facts of another partition gets a warning that says why") {
  const auto [text, words] = GENERATE(table<std::string, std::string>({
      {R"(rule r: a ~ {"user": u} b ~ {"user": v} --> c := 1)", "the rule `r` could join `a` with `b`"},
      {R"(rule r: a ~ {"user": u} a ~ {"id": _} --> c := 1)", "with one variable"},
      {R"(kind b ~ {"user": _} rule r: a ~ {"user": _, "id": i} b ~ {"of": i} --> c := 1)", "`a` with `b`"},
      {R"(rule r: a ~ {"user": 1} b ~ {"user": 1.0} --> c := 1)", "`a` with `b`"},
      {R"(rule r: a ~ x b ~ y <<x.user == y.user or x.open>> --> c := 1)", "`a` with `b`"},
      {R"(rule r: a ~ {"user": u} not a ~ {"user": <<@ != u>>} --> c := 1)", "`a` with `a`"},
      {R"(rule r: (a ~ {"user": u}) or (b ~ {"user": _, "to": u}) not c ~ {"user": u} --> d := u)", "with `c`"},
      {R"(rule r: (a ~ {"user": u}) or (staff ~ u) not c ~ {"user": u} --> d := u)", "needs `c` from every"},
      {R"(rule r: --> n := <<count(collect(a ~ {"user": u} --> u))>>)", "needs `a` from every partition"},
      {R"(rule r: staff ~ u not a ~ {"user": u} --> idle := u)", "needs `a` from every partition"},
      {R"(kind b key "user" rule r: a ~ {"user": _, "to": v} --> v@b :+ {"paid": true})", "`a` with `b`"},
      {R"(rule s: b ~ {"user": u} a ~ {"user": u} --> c := u  rule r: a ~ {"user": _, "to": v} --> b := {"user": v})",
       "the rule `r` writes `b` in one partition only"},
      {R"(rule r: a ~ {"user": _, "sku": s} stock ~ k<<{"sku": s}>> --> k :+ {"sold": true})", "writes `stock` in one"},
      {R"(kind b key "sku" keep min "n"  rule r: a ~ {"user": u, "sku": s} --> b := {"sku": s, "n": u})",
       "its own best `b`"},
  }));
  INFO(text);
  CHECK_THAT(partition_warnings(text), Catch::Contains(words));
}

TEST_CASE("The check says which given kinds it took to be split") {
  const Partitioning found = check_partitioning(accepted(R"(rule r: a ~ x price ~ _ --> b := <<x.user>>)"), "user");
  CHECK(found.split_kinds == Lines{"a"});
  CHECK(found.copied_kinds == Lines{"price"});
}

}  // namespace
}  // namespace jertl::lang::testing
