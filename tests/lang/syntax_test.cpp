// What the parser makes of well-formed text.
#include <fmt/core.h>

#include <array>
#include <limits>

#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

/// An expression with every operator in parentheses.
std::string grouping(const Expression& expression, const Variables& variables) {
  constexpr std::array kSigns{"or",     "and", "==", "!=", "<", "<=", ">", ">=", "in",
                              "not in", "??",  "+",  "-",  "*", "/",  "%", "^",  "at"};
  const auto part = [&](const ExpressionPtr& inner) { return grouping(*inner, variables); };
  const auto& node = expression.node;
  if (const auto* variable = std::get_if<Variable>(&node)) return variables[index_of(variable->slot)].name;
  if (const auto* literal = std::get_if<Literal>(&node)) return std::to_string(std::get<std::int64_t>(literal->value));
  if (const auto* embedded = std::get_if<Embedded>(&node)) return part(embedded->inner);
  if (const auto* member = std::get_if<Member>(&node))
    return fmt::format("({}.{})", part(member->object), member->name);
  if (const auto* unary = std::get_if<Unary>(&node)) {
    return fmt::format("({} {})", unary->op == UnaryOperator::negate ? "-" : "not", part(unary->operand));
  }
  if (const auto* choice = std::get_if<Choice>(&node)) {
    return fmt::format("(if {} then {} else {})", part(choice->test), part(choice->then), part(choice->otherwise));
  }
  const auto& binary = std::get<Binary>(node);
  return fmt::format("({} {} {})", part(binary.left), kSigns.at(static_cast<std::size_t>(binary.op)),
                     part(binary.right));
}

std::string grouping(const std::string& expression) {
  const Module module = accepted("transform t: [a, b, c] --> <<" + expression + ">>");
  const Function::Clause& clause = module.functions[0].clauses[0];
  return grouping(*clause.result, clause.variables);
}

template <class Value>
Value literal_of(const std::string& text) {
  return std::get<Value>(std::get<Literal>(accepted("matcher m: " + text).functions[0].clauses[0].pattern.node).value);
}

TEST_CASE("Operators group by their precedence") {
  CHECK(grouping("a or b and not c") == "(a or (b and (not c)))");
  CHECK(grouping("not a == b") == "(not (a == b))");
  CHECK(grouping("a < b ?? c + 1") == "(a < (b ?? (c + 1)))");
  CHECK(grouping("a not in b or c in b") == "((a not in b) or (c in b))");
  CHECK(grouping("a - b - c") == "((a - b) - c)");
  CHECK(grouping("a -1") == "(a - 1)");
  CHECK(grouping("a + b * c % 2") == "(a + ((b * c) % 2))");
  CHECK(grouping("-2 ^ a") == "(- (2 ^ a))");
  CHECK(grouping("a ^ b ^ c") == "(a ^ (b ^ c))");
  CHECK(grouping("a ^ -b * c") == "((a ^ (- b)) * c)");
  CHECK(grouping("-a.if[b]") == "(- ((a.if) at b))");
  CHECK(grouping("(a + b) * <<c - 1>>") == "((a + b) * (c - 1))");
  CHECK(grouping("if a then b else if b then c else a + 1") == "(if a then b else (if b then c else (a + 1)))");
}

TEST_CASE("Literals are read as JSON reads them") {
  CHECK(literal_of<std::int64_t>("-9223372036854775808") == std::numeric_limits<std::int64_t>::min());
  CHECK(literal_of<std::uint64_t>("18446744073709551615") == std::numeric_limits<std::uint64_t>::max());
  CHECK(literal_of<double>("4.0") == 4.0);
  CHECK(literal_of<double>("-25E-1") == -2.5);
  CHECK(literal_of<double>("5e-324") == std::numeric_limits<double>::denorm_min());
  CHECK(literal_of<double>("1e-999") == 0.0);
  CHECK(literal_of<std::string>(R"("a\n\"\\\/\u00e9\ud83d\ude00 // b")") == "a\n\"\\/é😀 // b");
  CHECK(literal_of<std::string>(R"("\u0000")") == std::string(1, '\0'));
}

TEST_CASE("Every keyword serves as the name of a variable, a kind and a declaration") {
  for (const char* word :
       {"rule", "ruleset", "kind",   "key",     "keep",     "min",       "max",     "not",     "exists",
        "or",   "and",     "in",     "if",      "then",     "else",      "test",    "chain",   "once",
        "by",   "module",  "import", "collect", "priority", "transform", "matcher", "collate", "const"}) {
    CHECK(accepted(fmt::format("rule {0}: {0} ~ [x, *y]\n{0} ~ y --> a := x\n{0} := x", word)).rules.size() == 1);
    CHECK(accepted(fmt::format("rule r: a ~ {0} --> b := {0}\nrule s: a ~ [{0}] --> b := {0}", word)).rules.size() ==
          2);
    CHECK(accepted(fmt::format("kind {0} key \"id\"\nrule r: k@{0} ~ x --> k@{0} :+ x", word)).kinds[0].name == word);
    CHECK(accepted(fmt::format("transform {0}: {0} --> {0}\nmatcher m: {0}", word)).functions.size() == 2);
    CHECK(accepted(fmt::format("rule {0} [x]: --> chain {0} [x]", word)).calls.size() == 1);
  }
}

TEST_CASE("A rule's head takes its clauses in any order, and its colon and commas are optional") {
  const Module module = accepted(R"(
    rule a [n] once by <<n>> priority -3: x ~ n, y ~ n, --> p :+ n, q :+ n
    rule b x ~ n y ~ n --> p :+ n q :+ n
    rule c --> p := {"a":-1})");
  CHECK(module.rules[0].priority == -3);
  CHECK(module.rules[0].once);
  CHECK(module.rules[0].by != nullptr);
  CHECK(module.rules[0].conditions.size() == 3);
  CHECK(module.rules[1].conditions.size() == 2);
  CHECK(module.rules[1].conclusions.size() == 2);
  CHECK(module.rules[2].conditions.empty());
}

TEST_CASE("`<<` names a value only where it touches the variable") {
  CHECK(accepted("rule r: a ~ x<<x>> --> b := x").rules[0].conditions.size() == 1);
  CHECK(accepted("rule r: a ~ x <<x>> --> b := x").rules[0].conditions.size() == 2);
}

TEST_CASE("`not` takes a whole `or`") {
  const Module module = accepted("rule r: not (a ~ 1) or (b ~ 1) --> c := 1");
  REQUIRE(module.rules[0].conditions.size() == 1);
  CHECK(std::holds_alternative<Disjunction>(std::get<Existence>(module.rules[0].conditions[0].node).inner[0].node));
}

TEST_CASE("A kind's declaration has a key, a winner and a pattern") {
  const KindDeclaration kind = accepted(R"(kind d key "from", "to" keep max "km" ~ {"km": <<@ >= 0>>})").kinds[0];
  CHECK(kind.key_fields == Lines{"from", "to"});
  CHECK(kind.keep == Keep::max);
  CHECK(kind.keep_field == "km");
  CHECK(kind.pattern != nullptr);
}

TEST_CASE("A file of one bare rule names it after the file") {
  CHECK(accepted("// doubles\na ~ x --> b := [x, x]").rules.at(0).name == "r");
  CHECK(accepted("// nothing at all").rules.empty());
}

TEST_CASE("A byte-order mark and any line ending are taken") {
  const Module module = compiled("\xEF\xBB\xBFrule r: // one\ra ~ x\r\n--> b := y");
  CHECK_THAT(rendered(module), Catch::StartsWith("r.jertl:3:10: error: `y` is not bound"));
}

}  // namespace
}  // namespace jertl::lang::testing
