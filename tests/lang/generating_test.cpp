// The Graphviz and the C++ that are written from rules.
#include "lang/tooling/cpp_text.hpp"
#include "lang/tooling/graph.hpp"
#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

TEST_CASE("A graph has one arrow for each way in which a rule reads or writes a kind") {
  const std::string graph = draw_graph(accepted(R"(
    rule r priority 2: a ~ x a ~ y not b ~ x --> x :+ <<collect(c ~ z --> z)>> b :- y chain s [x]
    rule s [x]: --> c := x)"));
  CHECK_THAT(graph, Catch::Contains(R"(k0 [label="s/1", shape=cds];)"));
  CHECK_THAT(graph, Catch::Contains(R"(r0 [label="r\npriority 2", style=bold];)"));
  CHECK_THAT(graph, Catch::Contains(R"(k3 [label="c", shape=box];)"));
  CHECK(graph.substr(graph.find("  k1 ->")) == R"(  k1 -> r0;
  k2 -> r0 [label="not", style=dashed];
  k3 -> r0 [label="collect", style=dashed];
  r0 -> k1 [label=":+", style=bold];
  r0 -> k2 [label=":-", style=bold];
  r0 -> k0;
  k0 -> r1;
  r1 -> k3;
}
)");
}

TEST_CASE("A field's name stays text in a graph") {
  CHECK_THAT(draw_graph(accepted(R"(kind k key "\"]; \\N &lt;\u001b")")),
             Catch::Contains(R"([label="k\nkey \"]; \\N &amp;lt;\\u001b", shape)"));
}

TEST_CASE("A name that C++ cannot take is changed as little as may be") {
  CppNames names;
  Lines taken;
  for (const char* wanted : {"price", "price", "price", "delete", "delete_", "EOF", "x", "2024 rates", "_Up", ""}) {
    taken.push_back(names.take(wanted));
  }
  CHECK(taken == Lines{"price", "price_", "price_2", "delete_", "delete__", "EOF_", "x", "n2024_rates", "n_Up", "n"});
}

TEST_CASE("Any bytes become C++ literals in plain ASCII") {
  CHECK(cpp_literal("a\"\\\n?\?/é1\n", " ") == "\n \"a\\\"\\\\\\n\"\n \"?\\?/\\303\\2511\\n\"");
}

}  // namespace
}  // namespace jertl::lang::testing
