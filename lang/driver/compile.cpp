// Compiles a module: declares every name first, then parses and checks one declaration at a time.
#include "lang/driver/compile.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "lang/analyze/analyze.hpp"
#include "lang/check/declarations.hpp"
#include "lang/check/sources.hpp"
#include "lang/driver/constants.hpp"
#include "lang/tables/tables.hpp"

namespace jertl::lang {
namespace {

TokenKind keyword_of(const Passage& declaration) { return declaration.tokens.front().kind; }

bool has_token(const Passage& declaration, std::size_t index, TokenKind kind) {
  return index < declaration.tokens.size() && declaration.tokens[index].kind == kind;
}

/// The file's name without its folder and extension.
std::string_view stem_of(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return name.rfind('.') == 0 ? name : name.substr(0, name.rfind('.'));
}

class ModuleCompiler {
 public:
  ModuleCompiler(SourceFile root, const Settings& settings)
      : report_(settings.mentions),
        environment_{settings, module_.functions, report_},
        sources_(std::move(root), settings, module_.files, report_),
        parser_(settings.max_depth),
        tables_(module_.files, environment_, parser_),
        constants_(module_, environment_, [this](const Passage& declaration) { compile(declaration); }),
        rulesets_(module_.files.size()) {}

  Module run() && {
    const Passage* previous = nullptr;
    for (const Passage& declaration : sources_.declarations()) {
      if (starts_declaration(keyword_of(declaration)) && has_token(declaration, 1, TokenKind::name))
        declare(declaration, previous);
      previous = &declaration;
    }
    std::ranges::fill(rulesets_, "");
    constants_.work_out();
    module_.rules.reserve(sources_.declarations().size());
    for (const Passage& declaration : sources_.declarations()) {
      if (!report_.is_full() && !constants_.has_compiled(declaration)) compile(declaration);
    }
    warn_of_hidden_kinds();
    analyze_calls(module_, unreadable_rulesets_, report_);
    analyze_strata(module_, report_);
    module_.diagnostics = report_.finish();
    return std::move(module_);
  }

 private:
  void declare(const Passage& declaration, const Passage* previous) {
    const Word name = declaration.word_of(declaration.tokens[1]);
    switch (keyword_of(declaration)) {
      case TokenKind::module: return declare_module(declaration, name);
      case TokenKind::matcher:
      case TokenKind::table:
      case TokenKind::transform:
        declare_function(declaration, name, previous);
        return constants_.declare_function(environment_.function_numbers.find(name.text)->second, declaration);
      case TokenKind::constant:
        constants_.declare(name, declaration);
        return claim(Role::constant, "constant", declaration, name);
      case TokenKind::rule: return declare_rule(declaration, name);
      case TokenKind::ruleset:
        rulesets_[declaration.file] = name.text;
        return claim(Role::ruleset, "ruleset", declaration, name);
      case TokenKind::kind: environment_.kinds.insert(name.text); return claim(Role::kind, "kind", declaration, name);
      case TokenKind::collate: return claim(Role::collate, "collate", declaration, name);
      case TokenKind::test: return claim(Role::test, "test", declaration, name);
      default: return;
    }
  }

  void declare_module(const Passage& declaration, const Word& name) {
    if (scan(declaration.text, 0).begin != declaration.span().begin) {
      report_.error(declaration.span(), "`module` comes first in its file, and once");
    } else if (declaration.file == 0) {
      module_.name = name.text;
    }
  }

  void declare_function(const Passage& declaration, const Word& name, const Passage* previous) {
    const bool is_matcher = keyword_of(declaration) == TokenKind::matcher;
    const bool is_table = keyword_of(declaration) == TokenKind::table;
    if (!is_matcher && !is_table && previous != nullptr && previous->file == declaration.file &&
        keyword_of(*previous) == TokenKind::transform && has_token(*previous, 1, TokenKind::name) &&
        previous->word_of(previous->tokens[1]).text == name.text) {
      return report_.mention(Role::transform, name);  // a further clause
    }
    claim(is_table ? Role::table : (is_matcher ? Role::matcher : Role::transform), "function", declaration, name);
    if (environment_.function_numbers.emplace(name.text, module_.functions.size()).second) {
      module_.functions.push_back(
          {.name = std::string(name.text), .span = name.span, .is_matcher = is_matcher, .is_table = is_table});
    }
  }

  void declare_rule(const Passage& declaration, const Word& name) {
    const std::string_view ruleset = rulesets_[declaration.file];
    if (ruleset.empty() && has_token(declaration, 2, TokenKind::open_bracket)) {
      return claim(Role::rule, "ruleset", declaration, name);
    }
    claim(Role::rule, "rule", declaration, name, ruleset);
  }

  /// Takes a name among those of its `sort`, `within` a ruleset.
  void claim(Role role, std::string_view sort, const Passage& declaration, const Word& name,
             std::string_view within = {}) {
    report_.mention(role, name, declaration.span());
    const auto [first, is_new] = claimed_.emplace(fmt::format("{} {} {}", sort, within, name.text), name.span);
    if (is_new || report_.is_full()) return;
    const SourceFile& file = module_.files[first->second.file];
    Hints hints{fmt::format("the first is at {}:{}", file.name, position_of(file, first->second.begin).line)};
    if (role == Role::transform) hints.emplace_back("the clauses of one transform stand in a row");
    if (role == Role::rule && sort == "ruleset") {
      hints.push_back(fmt::format(
          "for several rules to take one call, put them under `ruleset {}`, each with its own name", name.text));
    }
    report_.error(name.span, fmt::format("the {} `{}` is declared twice", sort, name.text), std::move(hints));
  }

  void compile(const Passage& passage) {
    const bool is_bare_rule = !starts_declaration(keyword_of(passage)) && sources_.fills_file(passage);
    std::optional<Unit> unit =
        parser_.parse(is_bare_rule ? Goal::rule : Goal::declaration, passage, report_.diagnostics());
    Word name = passage.tokens.size() > 1 ? passage.word_of(passage.tokens[1]) : Word{};
    if (is_bare_rule) name = {stem_of(module_.files[passage.file].name), passage.span_of(passage.tokens.front())};
    std::string_view& ruleset = rulesets_[passage.file];
    if (keyword_of(passage) == TokenKind::ruleset) ruleset = name.text;
    if (unit && unit->table) {
      module_.functions[environment_.function_numbers.find(name.text)->second].table =
          tables_.check({name, passage.span(), std::move(*unit)}, sources_.sheet_of(passage));
    } else if (unit) {
      add(is_bare_rule ? TokenKind::rule : keyword_of(passage), {name, passage.span(), std::move(*unit)}, ruleset);
    } else if (keyword_of(passage) == TokenKind::rule) {
      unreadable_rulesets_.emplace(ruleset.empty() ? name.text : ruleset);
    }
  }

  void add(TokenKind keyword, const Declared& declared, std::string_view ruleset) {
    switch (keyword) {
      case TokenKind::rule: module_.rules.push_back(check_rule(declared, ruleset, environment_)); break;
      case TokenKind::kind: module_.kinds.push_back(check_kind(declared, environment_)); break;
      case TokenKind::collate: module_.collates.push_back(check_collate(declared, environment_)); break;
      case TokenKind::test: module_.tests.push_back(check_test(declared, environment_)); break;
      case TokenKind::constant:
        check_constant(declared, module_.constants[environment_.constant_numbers.find(declared.name.text)->second],
                       environment_);
        break;
      case TokenKind::matcher:
      case TokenKind::transform: {
        const std::size_t function = environment_.function_numbers.find(declared.name.text)->second;
        module_.functions[function].clauses.push_back(check_clause(declared, environment_));
        break;
      }
      default: break;
    }
  }

  void warn_of_hidden_kinds() {
    for (const Word& target : environment_.variable_targets) {
      if (!environment_.kinds.contains(target.text)) continue;
      const char* sort = environment_.is_constant(target.text) ? "constant" : "variable";
      report_.warn(target.span, fmt::format("`{0}` is a {1} here, so it hides the kind `{0}`", target.text, sort),
                   {fmt::format("give the {} another name", sort)});
    }
  }

  Module module_;
  Report report_;
  Environment environment_;
  Sources sources_;
  Parser parser_;
  Tables tables_;
  Constants constants_;
  std::vector<std::string_view> rulesets_;  // the one that is open, by file
  std::unordered_map<std::string, Span> claimed_;
  std::set<std::string> unreadable_rulesets_;
};

}  // namespace

Module compile_module(SourceFile root, const Settings& settings) {
  return ModuleCompiler(std::move(root), settings).run();
}

bool has_errors(const std::vector<Diagnostic>& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& each) { return each.severity == Severity::error; });
}

}  // namespace jertl::lang
