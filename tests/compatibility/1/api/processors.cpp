// Written against release 1. NEVER EDIT: see expect.hpp.
// The one-shot operations and their results.
#include <ranges>
#include <sstream>

#include "expect.hpp"

namespace release_1 {

static_assert(std::ranges::input_range<jertl::Results<jertl::Match>>);
static_assert(std::is_same_v<jertl::Results<jertl::Match>::Iterator::value_type, jertl::Match>);
static_assert(std::is_same_v<jertl::Results<jertl::Match>::Iterator::difference_type, std::ptrdiff_t>);

void check_processors() {
  const jertl::Matcher each("[*_, x, *_]");
  const std::optional<jertl::Match> first = each.match(json("[1, 2]"));
  const jertl::Result& result = first.value();
  EXPECT(result.bindings().at("x") == 1 && first->matched() == json("[1, 2]") && !each.match(5));
  jertl::Results<jertl::Match> made = each.match_all(json("[1, 2]"));
  jertl::Results<jertl::Match> all = std::move(made);
  auto at = all.begin();
  EXPECT(at->bindings().at("x") == 1 && (*++at).bindings().at("x") == 2);
  at++;
  EXPECT(at == all.end());
  EXPECT_THROWS(jertl::RulesError, jertl::Matcher("[1,"));
  const jertl::Matcher dividing("<<1 / @ > 0>>");
  const jertl::Processor& processor = dividing;
  EXPECT(!dividing.match(0) && processor.warnings().size() == 1);

  const jertl::ProcessorOptions options{.module = jertl::Rules::parse("transform twice: n --> <<2 * n>>"),
                                        .bindings = {{"y", 3}}};
  EXPECT(jertl::Matcher("y", options).match(3) && !jertl::Matcher("y", options).match(4));
  EXPECT(jertl::Filler("[x, <<twice(y)>>]", options).fill({{"x", 1}}) == json("[1, 6]"));
  EXPECT(jertl::Filler("7").fill() == 7);

  const jertl::Transformer wrap("[*_, x, *_] --> [x]");
  const std::optional<jertl::Transformation> wrapped = wrap.transform(json("[1, 2]"));
  EXPECT(wrapped->filled() == json("[1]") && wrapped->matched() == json("[1, 2]") && wrapped->bindings().at("x") == 1);
  boost::json::array seen;
  for (const jertl::Transformation& one : wrap.transform_all(json("[1, 2]"))) seen.push_back(one.filled());
  EXPECT(seen == json("[[1], [2]]") && jertl::Transformer("twice", options).transform(4)->filled() == 8);

  const boost::json::object named = json(R"({"xs": [1, 2]})").as_object();
  const jertl::Collator collator("xs ~ [*_, x, *_]");
  EXPECT(collator.collate(named)->matches().at("xs") == json("[1, 2]"));
  EXPECT(jertl::Collator("y ~ 3", options).collate());
  seen.clear();
  for (const jertl::Collation& one : collator.collate_all(named)) seen.push_back(one.bindings().at("x"));
  for (const jertl::Collation& one : jertl::Collator("y ~ z", options).collate_all()) {
    seen.push_back(one.bindings().at("z"));
  }
  EXPECT(seen == json("[1, 2, 3]"));

  const jertl::Rule rule("xs ~ [*_, x, *_] --> out := <<x + 1>>");
  EXPECT(rule.infer(named)->fills().at("out") == 2 && rule.infer(named)->matches().contains("xs"));
  const jertl::Rule supplied("y ~ z --> out := <<z + 1>>", options);
  EXPECT(supplied.infer()->fills().at("out") == 4);
  seen.clear();
  for (const jertl::Inference& one : rule.infer_all(named)) seen.push_back(one.fills().at("out"));
  for (const jertl::Inference& one : supplied.infer_all()) seen.push_back(one.fills().at("out"));
  EXPECT(seen == json("[2, 3, 4]"));

  const std::filesystem::path file = saved("document.json", R"({"rows": [[1, 2], 3]})");
  std::size_t steps = 0;
  std::ostringstream out;
  EXPECT(each.match_text({{file}, ".rows[]", true, false, [&](std::string_view) { ++steps; }}, out) == 2);
  EXPECT(out.str() == "{\"x\":1}\n{\"x\":2}\n" && steps > 0);
  out.str("");
  EXPECT(wrap.transform_text({.files = {file}, .at = ".rows[]", .edit = true}, out) == 1);
  EXPECT(json(out.str()) == json(R"({"rows": [[1], 3]})"));
}

}  // namespace release_1
