// Admits source texts, and follows imports with a stack of its own, so a chain of them may be of any length.
#include "lang/check/sources.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

#include "lang/check/literals.hpp"
#include "lang/syntax/sheet.hpp"

namespace jertl::lang {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::size_t kLargestSource = std::size_t{1} << 31;  // spans hold 32 bits

void unify_line_endings(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::vector<std::uint32_t> line_starts(const std::string& text) {
  std::vector<std::uint32_t> starts{0};
  for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
    starts.push_back(static_cast<std::uint32_t>(end + 1));
  }
  return starts;
}

/// The length of the start of `text` that is UTF-8.
std::size_t well_formed_length(std::string_view text) {
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  std::size_t length = 0;
  while (length < text.size()) {
    utf8proc_int32_t code = 0;
    const auto rest = static_cast<utf8proc_ssize_t>(text.size() - length);
    const utf8proc_ssize_t step = bytes[length] < 0x80 ? 1 : utf8proc_iterate(bytes + length, rest, &code);
    if (step <= 0) break;
    length += static_cast<std::size_t>(step);
  }
  return length;
}

}  // namespace

bool admit_source(SourceFile file, std::vector<SourceFile>& files, Report& report) {
  const auto number = static_cast<std::uint32_t>(files.size());
  if (file.text.size() >= kLargestSource) {
    files.push_back({std::move(file.name)});
    report.error({number}, "a rules file must be smaller than 2 GB");
    return false;
  }
  if (file.text.starts_with(kByteOrderMark)) file.text.erase(0, kByteOrderMark.size());
  unify_line_endings(file.text);
  file.lines = line_starts(file.text);
  const std::string& text = files.emplace_back(std::move(file)).text;
  const auto length = static_cast<std::uint32_t>(well_formed_length(text));
  if (length < text.size())
    report.error({number, length, length + 1}, "this byte is not UTF-8", {"save the file as UTF-8"});
  return length == text.size();
}

Sources::Sources(SourceFile root, const Settings& settings, std::vector<SourceFile>& files, Report& report)
    : settings_(settings), files_(files), report_(report), identities_{settings.root_identity} {
  open(std::move(root));
  while (!open_.empty()) {
    auto& [file, rest] = open_.back();
    if (rest.empty()) {
      open_.pop_back();
      continue;
    }
    const auto next =
        std::find_if(rest.begin() + 1, rest.end(), [](const Token& token) { return starts_declaration(token.kind); });
    const Passage declaration{file, files_[file].text, {rest.begin(), next}};
    rest = {next, rest.end()};
    declarations_.push_back(declaration);
    if (declaration.tokens.front().kind == TokenKind::import) follow_import(declaration);
    if (declaration.tokens.front().kind == TokenKind::table) follow_sheet(declaration);
  }
  for (Passage& declaration : declarations_) declaration.text = files_[declaration.file].text;  // files have moved
}

void Sources::open(SourceFile file) {
  const bool readable = admit_source(std::move(file), files_, report_);
  tokens_.push_back(readable ? tokenize(files_.back().text, 0, Outermost::declarations) : std::vector<Token>{});
  open_.push_back({static_cast<std::uint32_t>(files_.size() - 1), tokens_.back()});
}

Import Sources::fetch(std::uint32_t importer, const std::string& path) const {
  return settings_.import ? settings_.import(files_[importer].name, path)
                          : Import{.problem = "imports are not allowed here"};
}

void Sources::follow_sheet(const Passage& declaration) {
  const auto from = std::ranges::adjacent_find(declaration.tokens, [](const Token& token, const Token& next) {
    return token.kind == TokenKind::from && next.kind == TokenKind::string;
  });
  if (from == declaration.tokens.end()) return;
  const Word word = declaration.word_of(from[1]);
  const std::string path = decode_string(word, report_);
  Import found{.problem = "a sheet is a .csv, .tsv or .xlsx file"};
  if (is_text_sheet(path) || !workbook_in(path).empty()) {
    found = settings_.sheets != nullptr ? fetch(declaration.file, path) : Import{.problem = "sheets are not read here"};
  }
  if (!found.problem.empty()) {
    return report_.error(word.span, fmt::format("cannot read the sheet {}: {}", word.text, found.problem),
                         std::move(found.hints));
  }
  const auto [sheet, is_new] = sheets_.try_emplace(found.identity);
  if (is_new) {
    if (admit_source(std::move(found.file), files_, report_))
      sheet->second = static_cast<std::uint32_t>(files_.size() - 1);
    tokens_.emplace_back();
  }
  sheets_of_tables_.emplace(declaration.span(), sheet->second);
}

std::optional<std::uint32_t> Sources::sheet_of(const Passage& table) const {
  const auto found = sheets_of_tables_.find(table.span());
  return found != sheets_of_tables_.end() ? found->second : std::nullopt;
}

void Sources::follow_import(const Passage& declaration) {
  if (declaration.tokens.size() < 2 || declaration.tokens[1].kind != TokenKind::string) return;  // a syntax error
  const Word path = declaration.word_of(declaration.tokens[1]);
  Import found = fetch(declaration.file, decode_string(path, report_));
  if (!found.problem.empty()) {
    report_.error(path.span, fmt::format("cannot import {}: {}", path.text, found.problem), std::move(found.hints));
  } else if (identities_.insert(found.identity).second) {
    open(std::move(found.file));
  }
}

}  // namespace jertl::lang
