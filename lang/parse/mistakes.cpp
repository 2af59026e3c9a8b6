// The usual mistakes, most of them habits from other languages. The more particular guesses are tried first.
#include "lang/parse/mistakes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jertl::lang {
namespace {

constexpr const char* kArrowHint = "the arrow is `-->`";
constexpr const char* kLogicHint = "the logical operators are `and`, `or` and `not`";
constexpr const char* kCommentHint = "a comment starts with `//`";
constexpr const char* kQuoteHint = "strings take straight double quotes: \"text\"";
constexpr const char* kAnglesHint = "an expression stands between `<<` and `>>`, as in `<<total * 2>>`";

struct ForeignSign {
  std::string_view signs;  // parted by spaces
  const char* hint;
};

constexpr auto kForeignSigns = std::to_array<ForeignSign>({
    {"-> ==> – — → ⟶", kArrowHint},
    {"/* #", kCommentHint},
    {"“ ” „ ‘ ’ ' `", kQuoteHint},
    {"\"", "write a line break in a string as `\\n`"},
    {"« »", "write `<<` and `>>`"},
    {"\u00a0 \u2009 \u202f \u3000", "it looks like a space; type a plain one"},
    {"=== !== <> =< ≤ ≥ ≠", "the comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`"},
    {"!~", "to require that nothing matches, write `not kind ~ pattern`"},
    {"& || !", kLogicHint},
    {"... …", "an array takes `*_` for any more elements; an object may have more keys in any case"},
    {"+= -=", "an action writes the new value, as in `x :+ {\"n\": <<x.n + 1>>}`"},
    {";", "conditions, conclusions and declarations need nothing between them"},
    {"$", "a variable is a plain name"},
});

/// What other rule languages write in a rule's head. A word with a `-` is known by its start.
constexpr auto kForeignAttributes = std::to_array<ForeignSign>({
    {"salience", "write `priority`, as in `rule NAME priority 10:`; the highest fires first"},
    {"no- no_loop lock- lock_on_active",
     "write `rule NAME once:`, so that the rule's own change does not fire it again"},
    {"agenda- agenda_group ruleflow- ruleflow_group", "a `ruleset` groups rules, and `O=O=O NAME [...]` calls it"},
});

/// The place where the parser is stuck.
class Scene {
  using enum TokenKind;

 public:
  Scene(const Passage& passage, std::size_t index, const std::vector<TokenKind>& expected)
      : passage_(passage), index_(index), expected_(expected), open_(innermost_open()) {}

  std::string mistake() const {
    for (const auto guess :
         {&Scene::in_constant, &Scene::in_signs, &Scene::in_interval, &Scene::in_attribute, &Scene::in_words,
          &Scene::in_head, &Scene::in_expression, &Scene::in_structure, &Scene::in_statements, &Scene::in_brackets}) {
      if (std::string hint = (this->*guess)(); !hint.empty()) return hint;
    }
    return "";
  }

 private:
  /// 0 is the token found, and -1 the one before it.
  Token token(std::ptrdiff_t offset) const {
    const std::size_t index = index_ + static_cast<std::size_t>(offset);
    return index < passage_.tokens.size() ? passage_.tokens[index] : Token{};
  }
  bool is(std::ptrdiff_t offset, TokenKind wanted) const { return token(offset).kind == wanted; }
  std::string_view text(std::ptrdiff_t offset) const { return token(offset).text_in(passage_.text); }
  bool touches(std::ptrdiff_t offset) const { return !is(offset, end) && token(offset - 1).end == token(offset).begin; }
  bool expects(TokenKind wanted) const { return std::ranges::count(expected_, wanted) > 0; }
  bool is_inside(TokenKind opener) const { return open_ != nullptr && open_->kind == opener; }
  TokenKind declaration() const { return passage_.tokens.empty() ? end : passage_.tokens.front().kind; }

  /// Whether `sign` starts at the token found, or in a token that touches it from the left.
  bool spells(std::string_view sign) const {
    const auto starts_at = [&](const Token& first) { return passage_.text.substr(first.begin).starts_with(sign); };
    if (is(0, end) || is(0, string)) return false;
    return starts_at(token(0)) || (touches(0) && text(-1).size() < sign.size() && !is(-1, end) && starts_at(token(-1)));
  }

  const Token* innermost_open() const {
    std::size_t closed = 0;
    for (std::size_t index = std::min(index_, passage_.tokens.size()); index-- > 0;) {
      const Token& each = passage_.tokens[index];
      if (is_closer(each.kind)) ++closed;
      if (closer_of(each.kind) != end && closed-- == 0) return &each;
    }
    return nullptr;
  }

  std::string in_signs() const {
    for (auto [signs, hint] : kForeignSigns) {
      for (; !signs.empty(); signs.remove_prefix(std::min(signs.find(' '), signs.size() - 1) + 1)) {
        if (spells(signs.substr(0, signs.find(' ')))) return hint;
      }
    }
    if (spells("=>")) return expects(arrow) ? kArrowHint : "did you mean `>=`?";
    if (text(0) == "?") return expects(plus) ? "write `if c then a else b`" : "a variable is a plain name";
    if (text(0) == "=" && !expects(colon)) return "`==` compares, and `:=` binds a variable or concludes a fact";
    return is(0, invalid) && text(0).size() > 1 ? "a name is made of ASCII letters, digits and `_`" : "";
  }

  std::string in_constant() const {
    return declaration() == constant && index_ == 2 ? "write `const NAME: value`" : "";
  }

  /// As in `[500..1000)`. The hint keeps the bounds, where each is one token.
  std::string in_interval() const {
    if (token(0).context == Context::expression && text(0) == "between") return "write `x >= low and x <= high`";
    const std::ptrdiff_t at = is(-1, dot) ? -1 : 0;
    if (!is(at, dot) || !is(at + 1, dot)) return "";
    const bool is_plain =
        (is(at - 2, open_bracket) || is(at - 2, open_paren)) && (is(at + 3, close_bracket) || is(at + 3, close_paren));
    const bool follows_variable = is_plain && is(at - 3, in) && is(at - 4, name) && !is(at - 5, dot);
    const std::string_view subject =
        token(0).context != Context::expression ? "@" : (follows_variable ? text(at - 4) : "x");
    const std::string test =
        fmt::format("{0} {1} {2} and {0} {3} {4}", subject,
                    is_plain && is(at - 2, open_paren) ? ">" : ">=", is_plain ? text(at - 1) : "low",
                    is_plain && is(at + 3, close_paren) ? "<" : "<=", is_plain ? text(at + 2) : "high");
    return fmt::format("an interval stands only in a decision table; here, write `{}`",
                       subject == "@" ? "<<" + test + ">>" : test);
  }

  std::string in_attribute() const {
    if (declaration() != rule || !is(-1, name) || !expects(assign)) return "";
    const std::string word = fmt::format(" {}{} ", text(-1), is(0, minus) ? "-" : "");
    for (const auto& [words, hint] : kForeignAttributes) {
      if (fmt::format(" {} ", words).find(word) != std::string::npos) return hint;
    }
    return "";
  }

  std::string in_words() const {
    const bool after_number = touches(0) && is(-1, number);
    if (is(0, dot) && (after_number || (touches(1) && is(1, number) && !is(-1, name)))) {
      return "a number has digits on both sides of its point, as in `0.5`";
    }
    if ((is(0, name) && after_number) || (is(-1, name) && touches(-1) && is(-2, number))) {
      return "a number has no unit or separator, and a name does not start with a digit";
    }
    if (is(0, minus) && touches(0) && touches(1) && is(-1, name) && open_ == nullptr)
      return "a name has no `-`; write `_`";
    return is(0, string) && index_ == 1 && expects(name) ? "a name has no quotes or spaces, as in `free_shipping`" : "";
  }

  std::string in_head() const {
    if (index_ == 0 && (is(0, open_brace) || is(0, open_bracket)) && expects(not_word)) {
      return "a condition starts with what it matches, as in `order ~ {...}`; facts go in a file of their own";
    }
    if (is_between(token(0).kind, priority, by)) return "the clauses of a rule stand before its colon";
    const bool in_parentheses =
        (index_ == 2 && is(0, open_paren)) || (open_ == passage_.tokens.data() + 2 && is_inside(open_paren));
    switch (declaration()) {
      case kind:
        return is(0, name) && expects(end)
                   ? ""
                   : R"(a declaration is like `kind price key "sku", "shop" keep min "net" ~ {"net": _}`)";
      case ruleset: return is(0, colon) ? "`ruleset NAME` has no colon" : "";
      case matcher: return is(0, arrow) ? "a matcher only matches; what gives a value is a `transform`" : "";
      case transform:
        return index_ == 2 ? "write `transform NAME: pattern --> template`; the pattern is its parameter" : "";
      case test:
        return is(0, tilde) && expects(add) ? "a test gives facts with `:+`, and after `-->` expects some with `~`"
                                            : "";
      default: return in_parentheses ? "parameters stand in square brackets" : "";
    }
  }

  std::string in_expression() const {
    if (token(0).context != Context::expression) return "";
    if (is(0, if_word)) return "`if` needs parentheses as an operand";
    if (expects(else_word)) return "an `if` always has an `else`";
    if (is_between(token(0).kind, and_word, else_word))
      return fmt::format("`{}` is reserved between `<<` and `>>`", text(0));
    if (text(0) == "AND" || text(0) == "OR" || text(-1) == "NOT") return kLogicHint;
    if (text(0) == "is") return "`==` and `!=` compare, also with `null`";
    if (is(0, stars) && expects(caret)) return "a power is `a ^ b`";
    if (is(0, open_paren) && is(-2, dot)) return fmt::format("there are no methods; write `{}(x, ...)`", text(-1));
    if (is(0, colon) && is_inside(open_bracket)) return "a part of an array or a string is `slice(xs, from, to)`";
    if (is(0, tilde)) return "an expression reads facts with `collect`, as in `count(collect(order ~ o --> o))`";
    if (is(-1, greater) && closer_follows()) return "a guard ends with `>>`";
    const bool opens_guard = is(-1, open_angles) || is(-1, touching_open);
    return opens_guard && compares() ? fmt::format("`@` is the value that stands here: `<<@ {} ...>>`", text(0)) : "";
  }

  bool compares() const { return is_between(token(0).kind, equal, greater); }
  bool closer_follows() const { return is_closer(token(0).kind) || is(0, comma) || is(0, arrow); }

  std::string in_structure() const {
    if (is(0, open_angles) && is(-1, name) && !expects(arrow) && open_ != nullptr) {
      return fmt::format("to name a value and test it, `<<` touches the variable: `{}<<...>>`", text(-1));
    }
    if (is(0, name) && is_inside(open_brace) && expects(stars))
      return fmt::format("a key is a string: \"{}\"", text(0));
    if (is(0, star) && expects(stars)) return "the other keys of an object are `**rest`";
    if (is(0, stars) && expects(star) && is_inside(open_bracket)) return "a run of elements is `*rest`";
    if (is(-1, star) && closer_follows()) return "`*_` stands for any elements";
    if (is_closer(token(0).kind) && is(-1, comma)) return "no comma follows the last item";
    if (token(0).context != Context::structure || !compares()) return "";
    return "a test stands between `<<` and `>>`, as in `total<<total > 100>>` or `<<@ > 100>>`";
  }

  std::string in_statements() const {
    if (token(0).context == Context::expression) return "";
    if (is(0, or_word)) return "each side of `or` stands in parentheses: `(a ~ x) or (b ~ x)`";
    if (is(0, open_paren) && expects(open_bracket) && is(-2, call)) return "arguments stand in square brackets";
    if (is(0, close_paren) && expects(arrow) && is_inside(open_paren)) return "write `collect(conditions --> value)`";
    if (expects(call) && (is(0, not_word) || is(0, open_angles))) {
      return "conditions stand before `-->`; after it, `:-` removes a fact";
    }
    if (std::string hint = after_target(); !hint.empty()) return hint;
    if (is(0, name) && open_ == nullptr && !misspelt_keyword(text(0)).empty()) {
      return fmt::format("did you mean `{}`?", misspelt_keyword(text(0)));
    }
    const bool computes = is_between(token(0).kind, star, greater) || is(0, dot) || (is(0, open_paren) && is(-1, name));
    return computes ? kAnglesHint : "";
  }

  /// A name was read as the start of a condition or a conclusion.
  std::string after_target() const {
    if (!expects(assign) || !is(-1, name)) return "";
    if (text(-1) == "and") return "all the conditions must hold, so no `and` stands between them";
    if (text(-1) == "if" || text(-1) == "when" || text(-1) == "then")
      return "a rule is `rule NAME: conditions --> conclusions`";
    if (const std::string keyword = misspelt_keyword(text(-1));
        !keyword.empty() && is_between(token(0).kind, name, string)) {
      return fmt::format("did you mean `{}`?", keyword);
    }
    if (expects(add))
      return fmt::format("`{0} := value` derives a fact, and `{0} :+ value` gives one for good", text(-1));
    if (is(0, dot) || (compares() && !is(1, open_brace))) return "";
    return fmt::format("`{} ~ pattern` matches a fact; the pattern `_` takes any", text(-1));
  }

  static std::string misspelt_keyword(std::string_view word) {
    std::vector<std::string> keywords;
    for (auto i = static_cast<int>(exists); i <= static_cast<int>(test); ++i)
      keywords.emplace_back(spelling(static_cast<TokenKind>(i)));
    return nearest_name(std::string(word), keywords);
  }

  std::string in_brackets() const {
    if (open_ == nullptr)
      return is_closer(token(0).kind) ? fmt::format("nothing is open for `{}` to close", text(0)) : "";
    if (!is(0, end) && !is(0, arrow) && (!is_closer(token(0).kind) || is(0, closer_of(open_->kind)))) return "";
    const auto lines = std::ranges::count(passage_.text.substr(0, open_->begin), '\n');
    return fmt::format("the `{}` on line {} is still open", spelling(open_->kind), lines + 1);
  }

  const Passage& passage_;
  std::size_t index_;
  const std::vector<TokenKind>& expected_;
  const Token* open_;  // the innermost bracket that is open, or null
};

}  // namespace

std::string likely_mistake(const Passage& passage, std::size_t index, const std::vector<TokenKind>& expected) {
  return Scene(passage, index, expected).mistake();
}

}  // namespace jertl::lang
