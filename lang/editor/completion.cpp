// Offers what may be typed at a point. The declaration there seldom parses yet, so it goes by tokens.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "lang/editor/document.hpp"
#include "lang/editor/kind_usage.hpp"
#include "lang/syntax/builtins.hpp"

namespace jertl::lang {
namespace {

bool is_verb(TokenKind kind) {
  return kind == TokenKind::tilde || is_between(kind, TokenKind::assign, TokenKind::remove);
}

/// The text before a point, as if a name were being typed there.
class Lead {
 public:
  explicit Lead(std::string_view before) {
    while (!before.empty() && (std::isalnum(static_cast<unsigned char>(before.back())) != 0 || before.back() == '_')) {
      before.remove_suffix(1);
    }
    text_ = std::string(before) + 'x';
    tokens_ = tokenize(text_, 0, Outermost::declarations);
    const auto keyword = std::find_if(tokens_.rbegin(), tokens_.rend(),
                                      [](const Token& token) { return starts_declaration(token.kind); });
    if (keyword != tokens_.rend()) tokens_.erase(tokens_.begin(), keyword.base() - 1);
  }

  bool is_in_comment() const { return tokens_.empty() || tokens_.back().end != text_.size(); }
  Context context() const { return tokens_.back().context; }
  TokenKind declaration() const { return tokens_.front().kind; }
  /// 0 is the token being typed.
  TokenKind back(std::size_t steps) const {
    return steps < tokens_.size() ? tokens_.rbegin()[static_cast<std::ptrdiff_t>(steps)].kind : TokenKind::end;
  }

  /// In a key of `kind ~ {`, `kind ~ x<<{` or `kind := {`: that kind. Else "".
  std::string kind_of_open_object() const {
    if (back(1) != TokenKind::open_brace && back(1) != TokenKind::comma) return "";
    std::size_t steps = 1;
    for (std::size_t closed = 0; back(steps) != TokenKind::end; ++steps) {
      if (is_closer(back(steps))) ++closed;
      if (closer_of(back(steps)) != TokenKind::end && closed-- == 0) break;
    }
    if (back(steps++) != TokenKind::open_brace) return "";
    if (back(steps) == TokenKind::touching_open) steps += 2;
    if (!is_verb(back(steps)) || back(steps + 1) != TokenKind::name) return "";
    return std::string(tokens_[tokens_.size() - steps - 2].text_in(text_));
  }

  /// The names so far in this declaration that stand where a variable does.
  std::vector<std::string> variables() const {
    const bool has_targets = declaration() != TokenKind::matcher && declaration() != TokenKind::transform;
    std::vector<std::string> names;
    bool concluding = false;
    for (std::size_t i = 2; i + 1 < tokens_.size(); ++i) {
      const Token& token = tokens_[i];
      const TokenKind before = tokens_[i - 1].kind;
      const TokenKind after = tokens_[i + 1].kind;
      if (token.kind == TokenKind::arrow && is_outermost(i)) concluding = true;
      if (token.kind != TokenKind::name || before == TokenKind::dot || after == TokenKind::open_paren) continue;
      const bool binds = is_verb(before) || after == TokenKind::at || (after == TokenKind::assign && !concluding);
      if ((binds || !has_targets || token.context != Context::statements) && token.text_in(text_) != "_") {
        names.emplace_back(token.text_in(text_));
      }
    }
    return names;
  }

 private:
  /// The arrow of `collect` has an expression after it, and that of a rule has not.
  bool is_outermost(std::size_t arrow) const { return tokens_[arrow + 1].context == Context::statements; }

  std::string text_;
  std::vector<Token> tokens_;  // of the declaration
};

class Offers {
 public:
  void add(const std::string& label, std::optional<Role> role, std::string detail) {
    if (seen_.emplace(label, role).second) list_.push_back({label, std::move(detail), role});
  }
  void add_keywords(std::initializer_list<const char*> words) {
    for (const char* word : words) add(word, std::nullopt, "");
  }
  void add_functions(const Module& module) {
    for (const Function& function : module.functions) {
      if (function.is_table) {
        add(function.name, Role::table, "table");
        continue;
      }
      add(function.name, function.is_matcher ? Role::matcher : Role::transform,
          function.is_matcher ? "matcher" : "transform");
    }
    for (const BuiltinSignature& builtin : builtin_signatures()) {
      add(std::string(builtin.name), Role::builtin, fmt::format("{}({})", builtin.name, builtin.parameters));
    }
  }
  void add_kinds(const std::vector<Mention>& mentions) {
    for (const Mention& mention : mentions) {
      if (mention.role == Role::kind) add(mention.name, Role::kind, "kind");
    }
  }
  void add_statement_keywords(TokenKind declaration) {
    if (declaration == TokenKind::rule) add_keywords({"priority", "once", "by"});
    if (declaration == TokenKind::table) add_keywords({"from"});
    if (declaration == TokenKind::kind) add_keywords({"key", "keep", "min", "max"});
    add_keywords({"not", "exists", "or", "chain", "rule", "ruleset", "kind", "matcher", "transform", "collate", "test",
                  "const", "table", "import", "module"});
  }

  std::vector<Completion> take() { return std::move(list_); }

 private:
  std::vector<Completion> list_;
  std::set<std::pair<std::string, std::optional<Role>>> seen_;
};

}  // namespace

std::vector<Completion> Document::completions(Point point) const {
  const Lead lead(std::string_view(text()).substr(0, offset_of(point)));
  if (lead.is_in_comment() || lead.back(1) == TokenKind::dot) return {};
  Offers offers;
  if (lead.back(0) == TokenKind::row) {
    for (const Constant& constant : module_.constants) offers.add(constant.name, Role::constant, "constant");
    offers.add_keywords({"not", "null", "true", "false"});
  } else if (lead.back(2) == TokenKind::table) {
    offers.add_keywords({"unique", "first", "collect"});
  } else if (lead.back(0) != TokenKind::name) {  // in a string
    const std::string kind = lead.kind_of_open_object();
    if (kind.empty()) return {};
    for (const std::string& field : usage_of_kind(module_, kind).fields)
      offers.add(field, Role::variable, "field of " + kind);
  } else if (lead.back(1) == TokenKind::call) {
    for (const CallKind& call : module_.calls) offers.add(call.ruleset, Role::ruleset, "ruleset");
  } else if (lead.back(1) == TokenKind::kind ||
             (lead.back(1) == TokenKind::at && lead.context() == Context::statements)) {
    offers.add_kinds(mentions_);
  } else if (!starts_declaration(lead.back(1))) {
    for (const std::string& name : lead.variables()) {
      if (std::ranges::count(module_.constants, name, &Constant::name) == 0)
        offers.add(name, Role::variable, "variable");
    }
    if (lead.context() == Context::statements && !is_verb(lead.back(1))) {
      offers.add_kinds(mentions_);
      offers.add_statement_keywords(lead.declaration());
    } else {
      for (const Constant& constant : module_.constants) offers.add(constant.name, Role::constant, "constant");
      offers.add_keywords({"null", "true", "false"});
    }
    if (lead.context() == Context::expression) {
      offers.add_functions(module_);
      offers.add_keywords({"collect", "if", "then", "else", "and", "or", "not", "in"});
    }
  }
  return offers.take();
}

}  // namespace jertl::lang
