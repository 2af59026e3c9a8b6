#include "tests/model/indexes/programs.hpp"

#include <fmt/core.h>

namespace jertl::trial {
namespace {

/// Puts `one` for each `$` and `other` for each `&`.
std::string about(const std::string& text, const std::string& one, const std::string& other = "") {
  std::string filled;
  for (const char letter : text) filled += letter == '$' ? one : letter == '&' ? other : std::string(1, letter);
  return filled;
}

/// The fields of the fact `x` are the variables `x_n`, `x_s` and so on.
class IndexedWriter {
 public:
  explicit IndexedWriter(Dice& dice) : dice_(dice), is_grouped_(dice.percent(50)) {}

  std::vector<IndexedRule> write() {
    switch (dice_.below(17)) {
      case 13:
      case 14:
      case 15: return {lines()};
      case 16: return {neighbour()};
      case 11: return {rank()};
      case 0:
      case 1: return {{fact("a", "x") + fact(kind(), "y") + ties("y", "x"), head({"x_id", "y_id"})}};
      case 2:
      case 3: return {{fact("a", "x") + existence("x"), head({"x_id", "x_g"})}};
      case 4:
      case 5: return {{fact("a", "x") + totals(dice_.percent(60) ? ties("y", "x") : ""), head({"x_id", "x_g"}, "v")}};
      case 6: return {{fact("a", "x") + totals(""), "[" + group() + ", v]"}};
      case 7: return {threshold()};
      case 8: return {{fact("clock", "c") + fact("a", "x") + ties("x", "c"), head({"x_id", "x_id", "c_id"})}};
      case 9: return {window()};
      case 10: return {{fact("b", "y") + own_test("y") + fact("a", "x") + fact("clock", "c"), head({"x_id", "y_g"})}};
      default: return many();
    }
  }

 private:
  std::string kind() { return dice_.one_of({"a", "b"}); }
  std::string group() const { return is_grouped_ ? "g" : "x_g"; }
  std::string order() { return dice_.one_of({"<", "<=", ">", ">="}); }

  std::string head(const std::vector<std::string>& choices, const std::string& last = "0") {
    std::string text = "[";
    for (const std::string& name : choices) {
      if (dice_.percent(70)) text += (name.ends_with("_g") && is_grouped_ ? "g" : name) + ", ";
    }
    return text + last + "]";
  }

  std::string fact(const std::string& of_kind, const std::string& name) const {
    const std::string fields = R"("id": $_id, "g": &, "n": $_n, "m": $_m, "s": $_s, "xs": $_xs, "t": $_t, "ls": $_ls)";
    return of_kind + about(" ~ #($<<{" + fields + "}>>#), ", name, is_grouped_ && name != "c" ? "g" : name + "_g");
  }

  std::string own_test(const std::string& name) {
    return about(dice_.one_of({"", "", "<<$_n > 3>>, ", "<<$.e == 1>>, ", "$_n ~ 1 | 2 | 3 | 4 | 5, "}), name);
  }

  std::string comparison() {
    const std::string sign = order();
    const std::string amount = dice_.one_of({"0", "2", "-2", "1.5", "&_id % 3"});
    switch (dice_.below(8)) {
      case 0:
      case 1: return dice_.one_of({"$_n ", "$.n ", "$_t ", "$_s "}) + sign + dice_.one_of({" &_n", " &_n", " &_m - 1"});
      case 2: return fmt::format(fmt::runtime(dice_.one_of({"$_t {} &_t", "[$_n, $_id] {} [&_n, &_id]"})), sign);
      case 3:
        return dice_.one_of({"$_n - &_n ", "&_n - $_n ", "abs($_n - &_n) ", "$_n + &_n - 9 "}) + sign + " " + amount;
      case 4:
        return dice_.one_of({"seconds_between($_t, &_t) ", "seconds_between(&_t, $.t) ", "days_between($_t, &_t) ",
                             "abs(seconds_between(&_t, $_t)) "}) +
               dice_.one_of({sign, sign, "=="}) + " " + amount;
      case 5:
        return dice_.one_of({"$_n <= &_n and &_n <= $_m", "$_n < &_m and &_n < $_m", "$_n >= &_n and $_n < &_m",
                             "within($_t, &_t, 3)", "$_n + &_id > &_m"});
      default:
        return dice_.one_of({"lower($_s) == lower(&_s)", "$_n % 4 == &_n % 3", "$.e == &.e", "$_n == &_m",
                             "$_n in &_xs", "&_n in $_xs", "$_s in &_xs", "starts_with($_s, &_s)",
                             "starts_with(&_s, $_s)", "ends_with($_s, &_s)", "ends_with(&_s, $_s)", "$_n - &_n == 1"});
    }
  }

  std::string ties(const std::string& one, const std::string& other) {
    const std::string first = comparison();
    const std::string second = comparison();
    return about(dice_.one_of({"<<" + first + ">>, ", "<<" + first + ">>, ", "<<" + first + ">>, ",
                               "<<" + first + " and " + second + ">>, ", "<<(" + first + ") or (" + second + ")>>, ",
                               "(<<" + first + ">>) or (<<&_n == 3>>), ", "$_n ~ &_n | null, ",
                               "k := <<&_n - 2>>, <<$_n " + order() + " k>>, ",
                               "k := <<&_n - $_n>>, <<k " + order() + " 2>>, "}),
                 one, other);
  }

  /// Conditions on `y`, which may join and negate.
  std::string inner(const std::string& tied) {
    std::string text = fact(kind(), "y");
    text += own_test("y") + tied;
    return text + dice_.one_of({"", "", "", R"(b ~ #({"n": y_m}#), )", R"(not a ~ #({"m": y_n}#), )"}) + "<<true>>";
  }

  std::string existence(const std::string& outer) {
    const std::string conditions = inner(ties("y", outer));
    return dice_.one_of({"not (", "not (", "exists ("}) + conditions + "), ";
  }

  std::string collect(const std::string& tied) {
    const std::string conditions = inner(tied);
    return "collect(" + conditions + " --> " + dice_.one_of({"y_n", "y_n", "y_m * 2", "y.e"}) + ")";
  }

  std::string totals(const std::string& tied) {
    const std::string elements = collect(tied);
    const std::string function =
        dice_.one_of({"count($)", "sum($)", "sum($)", "avg($)", "min($)", "max($)", "count(unique($))", "median($)",
                      "slice(reverse($), 0, 3)", "$[-2]", "sort_by(e --> e % 3, $)[1]", "unique($)", "len($)"});
    if (dice_.percent(75)) return "v := <<" + about(function, elements) + ">>, ";
    return "all := <<" + elements + ">>, v := <<[count(all), " + about(function, "all") + "]>>, ";
  }

  IndexedRule threshold() {
    const std::string elements = collect("");
    const std::string total = dice_.one_of({"avg(", "max(", "min(", "count("}) + elements + ")";
    const std::string sign = dice_.one_of({order(), order(), "=="});
    if (dice_.percent(50)) return {fact("a", "x") + "<<x_n " + sign + " 0.9 * " + total + ">>, ", head({"x_id"})};
    const std::string test =
        dice_.one_of({"x_n " + sign + " v", "x_n - v " + sign + " 1", "v > 3 and x_m " + sign + " v"});
    return {fact("a", "x") + "v := <<" + total + ">>, <<" + test + ">>, ", head({"x_id"}, dice_.one_of({"0", "v"}))};
  }

  IndexedRule rank() {
    const std::string count = "count(" + collect("<<y_n " + order() + " x_n>>, ") + ")";
    const std::string test = " " + order() + " 5>>, ";
    if (dice_.percent(50)) return {fact("a", "x") + "<<" + count + test, head({"x_id"})};
    return {fact("a", "x") + "v := <<1 + " + count + ">>, <<v" + test, head({"x_id"}, "v")};
  }

  IndexedRule neighbour() {
    const std::string conditions = inner("<<y_n " + order() + " x_n>>, ");
    const std::string elements = "collect(" + conditions + dice_.one_of({" --> y_id)", " --> y.e)"});
    const std::string extreme = "<<" + dice_.one_of({"min(", "max("}) + elements + ")>>";
    if (dice_.percent(50)) return {fact("a", "x"), head({"x_id"}, extreme)};
    return {fact("a", "x") + "v := " + extreme + ", ", head({"x_id"}, "v")};
  }

  IndexedRule window() {
    const std::string premises = fact("clock", "c") + fact("a", "x");
    if (dice_.percent(40)) return {premises + existence("c"), head({"x_id", "x_g"})};
    return {premises + totals(ties("y", "c")), head({"x_id", "x_g"}, "v")};
  }

  /// Looks inside an array: for a key and a range, in one element or in two, and for a total.
  IndexedRule lines() {
    std::string text = fact("a", "x") + "x_ls ~ ";
    const std::string elements = dice_.one_of({R"([*_, {"k": k, "q": q}, *_])", R"([*_, {"k": k, "q": q}, *_])",
                                               R"([*_, {"k": k}, *_, {"q": q}, *_])", R"([{"k": k}, *_, {"q": q}])"});
    if (dice_.percent(25)) {
      const std::string total = collect(R"(y_ls ~ [*_, {"q": r}, *_], )");
      const std::string own = "collect(x_ls ~ " + elements + R"(, b ~ #({"g": k, "n": n}#) --> q * n))";
      return {fact("a", "x") + "v := <<" + dice_.one_of({"sum(", "max(", "("}) + (dice_.percent(80) ? own : total) +
                  ")>>, ",
              head({"x_id"}, "v")};
    }
    text += elements + ", w := <<" + dice_.one_of({"q", "q + 1", R"(sum(map({"k": k, "q": r} --> r, x_ls)))"}) + ">>, ";
    const std::string other = dice_.one_of({R"("g": k, )", R"("g": k, )", "", R"("g": k, "m": q, )"});
    const std::string test = "n " + order() + dice_.one_of({" w", " w", " q", " w and n < q + 3"});
    const std::string stock = "b ~ #({" + other + R"("n": n}#), <<)" + test + ">>";
    const std::string use = dice_.one_of({"not (", "not (", "exists (", ""});
    return {text + use + stock + (use.empty() ? ", " : "), "), head({"x_id", "k", "w"})};
  }

  std::vector<IndexedRule> many() {
    const std::vector<std::string> tests{R"("n": <<@ >= $ and @ < $ + 3>>)",
                                         R"("n": <<@ in [$, 1.0, null]>>)",
                                         R"("n": $ | 7)",
                                         R"("n": <<@ < $ or @ == 9>>)",
                                         R"("s": <<starts_with(@, "&")>>)",
                                         R"("s": <<ends_with(@, "&")>>)",
                                         R"("s": <<lower(@) == "&">>)",
                                         R"("xs": [*_, $, *_])",
                                         R"("xs": <<$ in @>>)",
                                         R"("f$": 1)"};
    const std::string usual = dice_.pick(tests);
    std::vector<IndexedRule> rules;
    for (unsigned number = 0; number < 24; ++number) {
      const std::string constant = std::to_string(dice_.below(12));
      const std::string text = dice_.one_of({"", "a", "ab", "b", "ba"});
      const std::string test = about(dice_.percent(75) ? usual : dice_.pick(tests), constant, text);
      rules.push_back({R"(a ~ #({"id": id, )" + test + "}#), ", fmt::format("[id, {}]", number)});
    }
    return rules;
  }

  Dice& dice_;
  bool is_grouped_;
};

}  // namespace

std::vector<IndexedRule> indexed_rules(Dice& dice) { return IndexedWriter(dice).write(); }

std::string indexed_fact(Dice& dice, bool is_wild) {
  const auto or_odd = [&](const std::string& usual) {
    return is_wild && dice.percent(5) ? dice.one_of({"null", "null", R"("ab")", "[3]", "true", "3"}) : usual;
  };
  const unsigned number = dice.below(12);
  std::string text = fmt::format(R"({{"id": {})", dice.below(1000));
  text += R"(, "g": )" + or_odd(dice.percent(75) ? "0" : "1");
  text += R"(, "n": )" + or_odd(std::to_string(number) + dice.one_of({"", "", "", "", "", ".0", ".5"}));
  text += R"(, "m": )" + or_odd(std::to_string(number + dice.below(4)));
  text += R"(, "s": )" + or_odd('"' + dice.one_of({"", "a", "A", "ab", "Ab", "aba", "b", "ba", "bé", "é"}) + '"');
  text += R"(, "xs": )" + or_odd(dice.one_of({"[]", "[1, 2.0]", "[3, 3, 7]", R"([5, "ab"])", "[8, 9]", R"({"a": 1})"}));
  text += R"(, "ls": [)";
  for (unsigned count = dice.below(4); count > 0; --count) {
    const unsigned key = dice.below(2);
    text +=
        fmt::format(R"({{"k": {}, "q": {}}}{})", key, or_odd(std::to_string(dice.below(14))), count > 1 ? ", " : "");
  }
  text += "]";
  const unsigned day = dice.percent(60) ? 2 : dice.from_to(1, 5);
  const unsigned second = dice.below(8);
  const std::string ending = dice.one_of({"Z", "Z", "Z", "", ".5Z", ".000000001Z", "+00:01"});
  text += R"(, "t": )" + or_odd(fmt::format(R"("2025-03-0{}T00:00:0{}{}")", day, second, ending));
  if (dice.percent(70)) text += R"(, "e": )" + or_odd(dice.one_of({"1", "1", "2", "2.5"}));
  return text + fmt::format(R"(, "f{}": 1}})", dice.below(12));
}

}  // namespace jertl::trial
