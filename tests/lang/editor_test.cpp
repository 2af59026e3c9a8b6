// What an editor is told about a text. A `$` in the text marks the cursor.
#include <fmt/core.h>

#include <algorithm>

#include "lang/editor/document.hpp"
#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

struct Edited {
  Document document;
  Point cursor;
};

Edited edited(std::string text, const Files& files = {}) {
  const std::size_t mark = std::min(text.find('$'), text.size());
  const std::string before = text.substr(0, mark);
  const Point cursor{static_cast<std::size_t>(std::ranges::count(before, '\n')), mark - (before.rfind('\n') + 1)};
  Settings settings{
      .root_identity = "r", .import = [&](const std::string& /*importer*/, const std::string& path) {
        return files.contains(path) ? Import{path, {path, files.at(path)}} : Import{.problem = "no such file"};
      }};
  return {Document({"r", text.erase(mark, 1)}, std::move(settings)), cursor};
}

std::string place_of(const Region& region) {
  return fmt::format("{}:{}:{}", region.file, region.begin.line, region.begin.character);
}

Lines places_of(const std::vector<Region>& regions) {
  Lines places;
  for (const Region& region : regions) places.push_back(place_of(region));
  return places;
}

Lines defined_at(const std::string& text, const Files& files = {}) {
  const auto [document, cursor] = edited(text, files);
  return places_of(document.definitions(cursor));
}

std::string described(const std::string& text) {
  const auto [document, cursor] = edited(text);
  return document.describe(cursor);
}

Lines offered(const std::string& text, std::optional<Role> role) {
  const auto [document, cursor] = edited(text);
  Lines labels;
  for (const Completion& completion : document.completions(cursor)) {
    if (completion.role == role) labels.push_back(completion.label);
  }
  return labels;
}

TEST_CASE("A constant is found, described and offered") {
  const std::string above = "// In euros.\nconst LIMIT: 9\nrule r: a ~ ";
  CHECK(defined_at(above + "LI$MIT --> b := 1") == Lines{"r:1:6"});
  CHECK_THAT(described(above + "LI$MIT --> b := 1"), Catch::Contains("// In euros.\nconst LIMIT: 9"));
  CHECK(offered(above + "[L$", Role::constant) == Lines{"LIMIT"});
}

TEST_CASE("A finding is placed in UTF-16 units, and that of an import at the import") {
  const Files files{{"a", "import \"b\""}, {"b", "\nrule b: --> k := y"}};
  const auto findings =
      edited("import \"gone\"\r\nimport \"a\"\r\nrule r: --> k := [\"é😀\", x]", files).document.findings();
  REQUIRE(findings.size() == 3);
  CHECK(place_of(findings[1].region) == "r:2:25");
  CHECK(place_of(findings[2].region) == "r:1:7");
  CHECK_THAT(findings[2].text, Catch::StartsWith("b:2: `y` is not bound\n"));
}

TEST_CASE("A name leads to its definition") {
  CHECK(defined_at("rule q: a ~ x --> b := x\nrule r: a ~ [x] c ~ x --> b := x$") == Lines{"r:1:13"});
  CHECK(defined_at("rule r: $a ~ x --> a := x\nkind a") == Lines{"r:1:5"});
  CHECK(defined_at("rule r: $b ~ x --> c := x\nrule s: --> b := 1\nrule t: --> b :+ 2") == Lines{"r:1:12", "r:2:12"});
  CHECK(defined_at("import \"f\" rule r: --> b := <<t$wice(1)>>", {{"f", "transform twice: x --> x"}}) ==
        Lines{"f:0:10"});
  CHECK(defined_at("import \"$f\"", {{"f", ""}}) == Lines{"f:0:0"});
  CHECK(defined_at("rule r: --> chain $s [1]\nrule s [x]: --> b := x") == Lines{"r:1:5"});
  CHECK(defined_at("rule r: --> chain $s [1]\nruleset s rule t [x]: --> b := x") == Lines{"r:1:8"});
  CHECK(defined_at("rule r: a ~ x $--> b := x").empty());
}

TEST_CASE("The references of a variable are those in its own scope") {
  const auto [document, cursor] = edited("rule r: a ~ $x not (b ~ [x, y]) --> c := x\nrule s: a ~ x --> c := x");
  CHECK(places_of(document.references(cursor, true)) == Lines{"r:0:12", "r:0:24", "r:0:40"});
  CHECK(document.references(cursor, false).size() == 2);
}

TEST_CASE("A name is described by its declaration and its uses") {
  CHECK(described("kind other\n// Is large.\nmatcher big: <<@ > 9>>\nrule r: a ~ x<<$big>> --> b := x") ==
        "```jertl\n// Is large.\nmatcher big: <<@ > 9>>\n```\n");
  CHECK(described(R"(rule r: --> a := {"n": 1} rule s: $a ~ {"id": x} --> b := x)") ==
        "```jertl\nkind a\n// fields: id, n\n// written by: r\n// read by: s\n```\n");
  CHECK_THAT(described("rule r: --> a := <<$sum([])>>"), Catch::Contains("sum(xs)") && Catch::Contains("exact total"));
  CHECK_THAT(described("rule r: a ~ x\n --> b := $x"), Catch::Contains("bound on line 1"));
  CHECK_THAT(described("matcher $m: \"```\""), Catch::StartsWith("``````jertl"));
}

TEST_CASE("Completion offers what fits the place, in a declaration that does not parse yet") {
  const std::string above = "rule q [z]: order ~ {\"id\": z, \"total\": _} --> fee := z\nrule r: ";
  CHECK(offered(above + "or$", Role::kind) == Lines{"order", "fee"});
  CHECK(offered(above + "order ~ o<<{\"id\": id}>> n := <<o.total>> --> fee := [$", Role::variable) ==
        Lines{"o", "id", "n"});
  CHECK(offered(above + "order ~ o<<{\"id\": [1, 2], \"t$", Role::variable) == Lines{"id", "total"});
  CHECK(offered(above + "order ~ {\"id\": \"$", Role::variable).empty());
  CHECK(offered(above + "--> O=O=O $", Role::ruleset) == Lines{"q"});
  CHECK_THAT(offered(above + "<<ro$", Role::builtin), Catch::VectorContains<std::string>("round"));
  CHECK(offered(above + "order ~ [$", Role::builtin).empty());
  CHECK(offered(above + "// or$", Role::kind).empty());
  CHECK_THAT(offered("$", std::nullopt), Catch::VectorContains<std::string>("rule"));
}

TEST_CASE("The outline nests rules in their ruleset, broken ones too") {
  const auto symbols = edited("kind k\nruleset s\nrule a: k ~ [\nrule b: --> k := 1\n").document.outline();
  REQUIRE(symbols.size() == 2);
  REQUIRE(symbols[1].children.size() == 2);
  CHECK(symbols[1].children[0].name == "a");
  CHECK(symbols[1].whole.end.line == 3);
}

TEST_CASE("Every question has an answer within the text, at each keystroke of typing a file") {
  const std::string whole = R"(import "f" kind k key "é" // a note
    ruleset s rule r [p] by <<p>>: k ~ o<<{"é": n}>> not (p@k ~ _) or (<<f(n)>>)
      t := <<sum(collect(k ~ [m] --> m.x))>> --> o :+ {"t": [*_, t]} chain s [t]
    test t: k :+ 1 --> k ~ _)";
  for (std::size_t typed = 0; typed <= whole.size(); ++typed) {
    const auto [document, end] = edited(whole.substr(0, typed), {{"f", "transform f: x --> y"}});
    std::vector<Region> regions;
    for (const Finding& finding : document.findings()) regions.push_back(finding.region);
    for (const Symbol& symbol : document.outline()) regions.push_back(symbol.whole);
    for (const Point point : {end, Point{end.line, end.character / 2}, Point{99, 99}}) {
      document.describe(point);
      document.completions(point);
      std::ranges::copy(document.definitions(point), std::back_inserter(regions));
      std::ranges::copy(document.references(point, true), std::back_inserter(regions));
    }
    CHECK(std::ranges::all_of(regions, [last = end.line](const Region& region) { return region.end.line <= last; }));
  }
}

}  // namespace
}  // namespace jertl::lang::testing
