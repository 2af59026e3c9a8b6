// What a user is told about text that does not parse.
#include <random>

#include "tests/lang/compiling.hpp"

namespace jertl::lang::testing {
namespace {

TEST_CASE("An error shows its line, its place in it, and a hint") {
  CHECK(rendered(compiled("rule r: order ~ {\"é\": total}\n\t--> discount := [\"é\", <<totl * 0.1>>]")) ==
        "r.jertl:2:26: error: `totl` is not bound\n"
        " 2 |     --> discount := [\"é\", <<totl * 0.1>>]\n"
        "   |                             ^^^^\n"
        "   = did you mean `total`?\n");
}

TEST_CASE("An excerpt is short, and cannot steer a terminal") {
  const std::string padding = repeated("1, ", 5000);
  const std::string text = rendered(compiled("rule r: --> a := [" + padding + "x, " + padding + "1]"));
  CHECK(text.size() < 600);
  CHECK_THAT(rendered(compiled("rule r: --> a := x // \x1b[2J")), Catch::Contains("// \\u001b[2J"));
}

TEST_CASE("A syntax error says what was expected") {
  check_errors({
      {"rule r: a ~ x", "", "expected a condition, `,` or `-->`, but the declaration ends here"},
      {"rule r: a ~ x -->", "", "expected a conclusion after `-->`"},
      {"rule r: a ~ --> b := 1", "-->", "expected a value, a variable or `<<`, but found `-->`"},
      {"rule r: a [x] --> b := 1", "[", "expected `:=`, `~` or `@`"},
      {"rule r: a ~ [x y] --> b := x", "y", "expected `,` or `]`, but found `y`"},
      {"rule r: <<1 +>> --> b := 1", ">>", "expected an expression"},
      {"rule r: <<1 2>> --> b := 1", "2", "expected an operator or `>>`"},
      {"rule: a ~ x --> b := x", ":", "expected a name"},
      {"kind a key id", "id", "expected a string in double quotes"},
      {"import other", "other", "expected a string in double quotes"},
      {"a ~ x\nrule r: --> b := 1", "a", "expected a declaration"},
  });
}

TEST_CASE("A syntax error names the likely mistake") {
  check_errors({
      {"rule r: a ~ x -> b := x", "-", "the arrow is `-->`"},
      {"rule r salience 10: a ~ x --> b :+ x", "10", "write `priority`"},
      {"rule r no-loop: a ~ x --> b :+ x", "-", "write `rule NAME once:`"},
      {"rule r: a ~ n<<n in [500..1000)>> --> b := n", ".", "`n >= 500 and n < 1000`"},
      {"rule r: a ~ [0.5..2] --> b := 1", ".", "`<<@ >= 0.5 and @ <= 2>>`"},
      {"rule r: a ~ n<<n between 1 and 2>> --> b := n", "between", "`x >= low and x <= high`"},
      {"rule r: a ~ x --> b = x", "=", "`:=` binds a variable or concludes a fact"},
      {"rule r: a ~ x --> b := x * 2", "*", "an expression stands between `<<` and `>>`"},
      {"rule r: a ~ x --> b := len(x)", "(", "an expression stands between `<<` and `>>`"},
      {"rule r: a ~ {id: x} --> b := x", "id", "a key is a string: \"id\""},
      {"rule r: a ~ [x,] --> b := x", "]", "no comma follows the last item"},
      {"rule r:\n a ~ [x\n --> b := x", "-->", "the `[` on line 2 is still open"},
      {"rule r: a ~ x or b ~ x --> c := x", "or", "each side of `or` stands in parentheses"},
      {"rule r: <<1 && 2>> --> b := 1", "&", "`and`, `or` and `not`"},
      {"rule r: <<1 || 2>> --> b := 1", "|", "`and`, `or` and `not`"},
      {"rule r: <<1 < 2 < 3>> --> b := 1", "<", "comparisons do not chain"},
      {"rule r: <<1 == not 2>> --> b := 1", "not", "`not` needs parentheses"},
      {"rule r: <<1 + if 1 then 2 else 3>> --> b := 1", "if", "`if` needs parentheses"},
      {"rule r: a ~ in <<in > 1>> --> b := 1", "in", "`in` is reserved"},
      {"rule r priorty 3: a ~ x --> b := x", "3", "did you mean `priority`?"},
      {"rul r: a ~ x --> b := x", "r", "did you mean `rule`?"},
      {"# a note\nrule r: --> b := 1", "#", "a comment starts with `//`"},
      {"/* a note */\nrule r: --> b := 1", "/", "a comment starts with `//`"},
      {"rule r: a ~ x; --> b := x", ";", "need nothing between them"},
  });
}

TEST_CASE("A habit from another language is answered with jertl's way") {
  check_errors({
      {"rule r: a ~ x => b := x", "=", "the arrow is `-->`"},
      {"rule r: a ~ x and c ~ x --> b := x", "c", "no `and` stands between them"},
      {"rule r: when a ~ x then b := x", "a", "a rule is `rule NAME: conditions --> conclusions`"},
      {"rule r: a !~ x --> b := 1", "!", "write `not kind ~ pattern`"},
      {"rule r: a ~ ?x --> b := 1", "?", "a variable is a plain name"},
      {"rule r: a ~ [x, ...] --> b := x", ".", "`*_` for any more elements"},
      {"rule r: a ~ x --> x += 1", "+", "an action writes the new value"},
      {"rule my-rule: a ~ x --> b := x", "-", "a name has no `-`"},
      {"rule \"my rule\": a ~ x --> b := x", "\"my rule\"", "no quotes or spaces"},
      {"rule r(x): a ~ x --> b := x", ")", "parameters stand in square brackets"},
      {"rule r [x]: --> chain r(x)", "(", "arguments stand in square brackets"},
      {"transform f(x): x --> x", "(", "the pattern is its parameter"},
      {"matcher m: .5", ".", "digits on both sides"},
      {"matcher m: 1_000", "_000", "no unit or separator"},
      {"matcher m: <<@ <> 1>>", ">", "the comparisons are"},
      {"matcher m: <<@ => 1>>", "=", "did you mean `>=`?"},
      {"matcher m: <<@ ? 1 : 2>>", "?", "`if c then a else b`"},
      {"matcher m: <<@ ** 2>>", "**", "a power is `a ^ b`"},
      {"matcher m: <<@ is null>>", "is", "also with `null`"},
      {"matcher m: <<@.lower()>>", "(", "write `lower(x, ...)`"},
      {"matcher m: <<@[1:2]>>", ":", "`slice(xs, from, to)`"},
      {"matcher m: <<map(x -> 1, @)>>", ">", "the arrow is `-->`"},
  });
}

TEST_CASE("A construct that is half remembered is shown whole") {
  check_errors({
      {"rule r: a {} --> b := 1", "{", "`a ~ pattern` matches a fact"},
      {"rule r: a ~ x --> b ~ x", "~", "`b := value` derives a fact"},
      {"rule r: a ~ x --> not b := x", "not", "conditions stand before `-->`"},
      {"rule r: priority 1 a ~ x --> b := x", "priority", "before its colon"},
      {"rule r: --> b := <<count(a ~ x)>>", "~", "reads facts with `collect`"},
      {"rule r: --> b := <<collect(a ~ x)>>", ")", "`collect(conditions --> value)`"},
      {"matcher m: [t > 1]", ">", "`total<<total > 100>>`"},
      {"matcher m: [t <<t > 1>>]", "<<", "`<<` touches the variable"},
      {"matcher m: [<<> 1>>]", ">", "`<<@ > ...>>`"},
      {"matcher m: [<<@ > 1>]", "]", "a guard ends with `>>`"},
      {"matcher m: <<if @ then 1>>", ">>", "always has an `else`"},
      {"matcher m: {*rest}", "*", "`**rest`"},
      {"matcher m: [1, **rest]", "**", "expected a value, a variable, `<<` or `*`"},
      {"matcher m: [1]]", "]", "nothing is open"},
      {"matcher m: x --> x", "-->", "is a `transform`"},
      {"kind k: key \"id\"", ":", "a declaration is like"},
      {"kind k kye \"id\"", "kye", "did you mean `key`?"},
      {"test t: a ~ 1 --> b ~ 1", "~", "a test gives facts with `:+`"},
      {"{\"order\": []}", "{", "facts go in a file of their own"},
  });
}

TEST_CASE("Characters from a word processor are named") {
  check_errors({
      {"matcher m: {“id”: x}", "“", "curly quote"},
      {"matcher m: ‘id’", "‘", "curly quote"},
      {"matcher m: 'id'", "'", "strings take double quotes"},
      {"matcher m:\u00a01", "\u00a0", "it looks like a space"},
      {"transform t: x —> x", "—", "the arrow is `-->`"},
      {"matcher m: «1»", "«", "write `<<` and `>>`"},
      {"matcher m: café", "é", "U+00E9"},
      {"matcher m: \"caf\xE9\"", "\xE9", "not UTF-8"},
  });
}

TEST_CASE("A literal that JSON would refuse is an error") {
  check_errors({
      {"matcher m: \"open\n", "\"open", "no closing `\"`"},
      {R"(matcher m: "\d+")", "\\", "also in a regular expression"},
      {R"(matcher m: "\u12")", "\\", "four hexadecimal digits"},
      {R"(matcher m: "\ud83d")", "\\", "half of a surrogate pair"},
      {"matcher m: \"a\tb\"", "\t", "control character"},
      {"matcher m: 007", "007", "no leading zeros"},
      {"matcher m: 18446744073709551616", "18446744073709551616", "out of range"},
      {"matcher m: -9223372036854775809", "-9223372036854775809", "out of range"},
      {"matcher m: 1e999", "1e999", "too large for a float"},
  });
}

TEST_CASE("One run finds the errors of every declaration, in the order written") {
  const Module module = compiled(R"(rule a: x ~ [1, --> p := 1
    rule b: x ~ y --> p := [z, <<lenght(y)>>]
    rule c: x ~ {"open": <<@ >
    rule d: x ~ y not q ~ y --> q := y
    transform t: [x --> x
    rule e: x ~ y --> p := <<t(y)>> O=O=O nobody [y])");
  std::vector<std::size_t> lines;
  for (const Diagnostic& each : module.diagnostics) lines.push_back(position_of(module.files[0], each.span.begin).line);
  CHECK(lines == std::vector<std::size_t>{1, 2, 2, 3, 4, 5, 6});
}

TEST_CASE("A flood of errors or warnings is cut short, and says so") {
  const Module broken = compiled(repeated("rule r: a ~ x --> b := y ", 5000));
  CHECK(broken.diagnostics.size() == 1000);
  CHECK_THAT(rendered(broken), Catch::EndsWith("checking stops after 1000 errors\n"));
  const Module dubious = compiled("rule r: a ~ x a ~ [" + repeated("<<x>>, ", 5000) + "1] --> b := y");
  CHECK(dubious.diagnostics.size() == 1001);
  CHECK(has_errors(dubious.diagnostics));
}

TEST_CASE("Text that nests too deeply is refused, however deep it is") {
#ifdef __SANITIZE_ADDRESS__
  // AddressSanitizer's frames are too large for the deepest source to fit the stack.
  constexpr std::size_t kRaised = 600;
#else
  constexpr std::size_t kRaised = std::size_t{1} << 40U;
#endif
  const auto in_rule = [](const std::string& body) { return "rule r: a ~ x " + body + " --> b := 1"; };
  for (const std::string& text : {
           in_rule("a ~ " + repeated("[", 1'000'000)),
           in_rule("a ~ " + repeated("[", 513) + repeated("]", 513)),
           in_rule("a ~ " + repeated("{\"k\":", 10'000)),
           in_rule("a ~ " + repeated("x<<", 10'000)),
           in_rule("<<x" + repeated(" + x", 100'000) + ">>"),
           in_rule("<<x" + repeated(" ^ x", 10'000) + ">>"),
           in_rule("<<x" + repeated(".k", 10'000) + ">>"),
           in_rule("<<" + repeated("- ", 10'000) + "x>>"),
           in_rule("<<" + repeated("(", 10'000)),
           in_rule("<<" + repeated("if x then x else ", 10'000) + "x>>"),
           in_rule(repeated("<<collect(", 10'000)),
           in_rule(repeated("not ", 10'000) + "a ~ 1"),
           in_rule(repeated("(", 10'000)),
       }) {
    for (const std::size_t max_depth : {std::size_t{512}, kRaised}) {
      if (max_depth > 512 && text.size() < 2000) continue;
      INFO(text.substr(0, 60));
      const Module module = compiled(text, {}, {.max_depth = max_depth});
      REQUIRE(module.diagnostics.size() == 1);
      CHECK_THAT(module.diagnostics[0].message, Catch::Contains("--max-depth"));
    }
  }
}

TEST_CASE("Text may nest up to the limit, and be of any width") {
  accepted("matcher m: " + repeated("[", 512) + repeated("]", 512));
  accepted("matcher m: " + repeated("{\"k\":", 512) + "1" + repeated("}", 512));
  accepted("transform t: x --> <<x" + repeated(" + x", 500) + ">>");
  accepted("transform t: x --> <<sum([x" + repeated(", x", 20'000) + "])>>");
  accepted("matcher m: 0" + repeated(" | 1", 20'000));
  accepted("rule r: " + repeated("a ~ x ", 20'000) + "--> b := x");
}

TEST_CASE("Any damage to a file gives diagnostics that lie within it") {
  const std::string whole = R"(module shop
    kind price key "sku" keep min "net" ~ {"net": <<@ >= 0>>}
    matcher big: n<<1 | 2 | [*_]>>
    transform twice: [x, *xs] --> {"x": <<if x then -x ^ 2 else map(y --> y.k[0], xs)>>, **x}
    collate cheap [limit]: k@price ~ p<<{"net": n, **rest}>> <<n < limit>>
    ruleset sell
    rule take [id] priority 2 once by <<o.at>>: order ~ o<<{"id": id}>> not (a ~ id) or (exists b ~ id)
      t := <<sum(collect(line ~ [id, n] --> n))>> --> o :+ {"ts": [*_, t]} id@ :- _ O=O=O sell [t]
    test sold: order :+ {"id": 1} --> order ~ _)";
  accepted(whole);
  std::mt19937 dice(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text = whole;
    for (int edit = 0; edit <= round % 3; ++edit) {
      text.replace(dice() % text.size(), dice() % 12, whole.substr(dice() % whole.size(), dice() % 6));
    }
    const Module module = compiled(text);
    const bool within = std::ranges::all_of(module.diagnostics, [&](const Diagnostic& each) {
      return each.span.begin <= each.span.end && each.span.end <= text.size() && !render(each, module.files).empty();
    });
    if (!within) FAIL(text);
  }
}

}  // namespace
}  // namespace jertl::lang::testing
