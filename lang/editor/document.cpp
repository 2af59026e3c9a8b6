// Compiles an editor's text, and translates between its points and the compiler's spans.
#include "lang/editor/document.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lang/syntax/sheet.hpp"

namespace jertl::lang {
namespace {

/// A character's first byte stands for all of it.
std::size_t utf16_units(char byte) {
  const auto bits = static_cast<unsigned char>(byte);
  if ((bits & 0xC0U) == 0x80U) return 0;
  return bits >= 0xF0U ? 2 : 1;
}

Point point_of(const SourceFile& file, std::uint32_t offset) {
  const auto line = std::ranges::upper_bound(file.lines, offset);
  if (line == file.lines.begin()) return {};
  Point point{.line = static_cast<std::size_t>(line - file.lines.begin()) - 1};
  for (std::size_t i = line[-1]; i < offset && i < file.text.size(); ++i) point.character += utf16_units(file.text[i]);
  return point;
}

std::optional<Role> role_declared_by(TokenKind keyword) {
  switch (keyword) {
    case TokenKind::matcher: return Role::matcher;
    case TokenKind::transform: return Role::transform;
    case TokenKind::table: return Role::table;
    case TokenKind::collate: return Role::collate;
    case TokenKind::constant: return Role::constant;
    case TokenKind::kind: return Role::kind;
    case TokenKind::ruleset: return Role::ruleset;
    case TokenKind::rule: return Role::rule;
    case TokenKind::test: return Role::test;
    default: return std::nullopt;
  }
}

}  // namespace

Document::Document(SourceFile root, Settings settings) {
  settings.mentions = &mentions_;
  settings.import = [&, name = root.name, read = std::move(settings.import)](const std::string& importer,
                                                                             const std::string& path) {
    Import found = read(importer, path);
    if (importer == name) root_imports_.push_back(found.file.name);
    reached_via_.emplace(found.file.name, root_imports_.size() - 1);
    return found;
  };
  module_ = compile_module(std::move(root), settings);
  tokens_ = tokenize(text(), 0, Outermost::declarations);
}

std::uint32_t Document::offset_of(Point point) const {
  const std::vector<std::uint32_t>& lines = module_.files.front().lines;
  if (point.line >= lines.size()) return static_cast<std::uint32_t>(text().size());
  std::uint32_t offset = lines[point.line];
  for (std::size_t passed = 0; offset < text().size() && text()[offset] != '\n'; ++offset) {
    passed += utf16_units(text()[offset]);
    if (passed > point.character) break;
  }
  return offset;
}

Region Document::region_of(Span span) const {
  const SourceFile& file = module_.files[span.file];
  return {file.name, point_of(file, span.begin), point_of(file, span.end)};
}

std::vector<Span> Document::import_paths() const {
  std::vector<Span> paths;
  for (std::size_t i = 1; i < tokens_.size() && paths.size() < root_imports_.size(); ++i) {
    if (tokens_[i].kind != TokenKind::string) continue;
    const std::string_view path = tokens_[i].text_in(text()).substr(1, tokens_[i].end - tokens_[i].begin - 2);
    const bool names_sheet =
        tokens_[i - 1].kind == TokenKind::from && (is_text_sheet(path) || !workbook_in(path).empty());
    if (tokens_[i - 1].kind == TokenKind::import || names_sheet) {
      paths.push_back({0, tokens_[i].begin, tokens_[i].end});
    }
  }
  return paths;
}

std::vector<Finding> Document::findings() const {
  const std::vector<Span> imports = import_paths();
  std::vector<Finding> found;
  for (const auto& [severity, span, message, hints] : module_.diagnostics) {
    std::string words = message;
    for (const std::string& hint : hints) words += '\n' + hint;
    if (span.file == 0) {
      found.push_back({severity, region_of(span), printable(words)});
      continue;
    }
    // No editor has a sheet open as rules, so its warnings are shown here too.
    const Region place = region_of(span);
    if (severity == Severity::error || is_text_sheet(place.file) || !workbook_in(place.file).empty()) {
      const std::size_t via = reached_via_.at(place.file);
      found.push_back({severity, region_of(via < imports.size() ? imports[via] : Span{}),
                       printable(fmt::format("{}:{}: {}", place.file, place.begin.line + 1, words))});
    }
  }
  return found;
}

std::vector<Symbol> Document::outline() const {
  const auto is_keyword_of_declaration = [](const Token& token) { return starts_declaration(token.kind); };
  std::vector<Symbol> symbols;
  std::optional<std::size_t> ruleset;
  for (auto token = tokens_.begin(); token != tokens_.end(); ++token) {
    const std::optional<Role> role = role_declared_by(token->kind);
    const auto name = token + 1;
    if (!role || name == tokens_.end() || name->kind != TokenKind::name) continue;
    const Token& last = std::find_if(name, tokens_.end(), is_keyword_of_declaration)[-1];
    Symbol symbol{*role, std::string(name->text_in(text())), region_of({0, token->begin, last.end}),
                  region_of({0, name->begin, name->end})};
    if (role == Role::ruleset) ruleset = symbols.size();
    if (role == Role::rule && ruleset) {
      symbols[*ruleset].whole.end = symbol.whole.end;
      symbols[*ruleset].children.push_back(std::move(symbol));
    } else {
      symbols.push_back(std::move(symbol));
    }
  }
  return symbols;
}

}  // namespace jertl::lang
