// What an editor shows when the pointer rests on a name.
#include <fmt/core.h>

#include <algorithm>

#include "lang/editor/document.hpp"
#include "lang/editor/kind_usage.hpp"
#include "lang/syntax/builtins.hpp"

namespace jertl::lang {
namespace {

constexpr std::size_t kMostLinesQuoted = 15;
constexpr std::size_t kMostNamesListed = 12;

/// Markdown shows `text` as it is, whatever it holds.
std::string code_block(std::string_view text) {
  std::string fence = "```";
  while (text.find(fence) != std::string_view::npos) fence += fence;
  return fmt::format("{0}jertl\n{1}\n{0}\n", fence, printable(text));
}

bool is_comment_line(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size())).starts_with("//");
}

/// The first lines of `span`, after the comment lines right above it.
std::string quote_source(const SourceFile& file, Span span) {
  const std::string_view text = file.text;
  const std::size_t first = position_of(file, span.begin).line - 1;
  std::size_t top = first;
  while (top > 0 && is_comment_line(text.substr(file.lines[top - 1]))) --top;
  const std::size_t begin = top < first ? file.lines[top] : span.begin;
  const std::size_t limit = first + kMostLinesQuoted;
  if (limit >= file.lines.size() || span.end < file.lines[limit])
    return std::string(text.substr(begin, span.end - begin));
  return std::string(text.substr(begin, file.lines[limit] - begin)) + "...";
}

std::string listed(std::string_view heading, const std::set<std::string>& names) {
  std::string list;
  std::size_t shown = 0;
  for (const std::string& name : names) {
    if (shown == kMostNamesListed) return fmt::format("{} and {} more", list, names.size() - shown);
    list += shown++ == 0 ? fmt::format("\n// {}: {}", heading, name) : ", " + name;
  }
  return list;
}

std::string usage_comments(const Module& module, const std::string& kind) {
  const KindUsage usage = usage_of_kind(module, kind);
  return listed("fields", usage.fields) + listed("written by", usage.writers) + listed("read by", usage.readers);
}

}  // namespace

std::string Document::describe(Point point) const {
  const Mention* mention = mention_at(point);
  if (mention == nullptr) return "";
  if (mention->role == Role::builtin) {
    const BuiltinSignature& builtin = *find_builtin_signature(mention->name);
    return code_block(fmt::format("{}({})", builtin.name, builtin.parameters)) + std::string(builtin.summary);
  }
  if (mention->role == Role::variable) {
    return fmt::format("The variable `{}`, bound on line {}.", mention->name,
                       region_of(*mention->origin).begin.line + 1);
  }
  const std::vector<const Mention*> declarations = declarations_of(*mention);
  std::string quoted = mention->role == Role::kind ? "kind " + mention->name : "";
  if (!declarations.empty()) {
    const Span whole = *declarations.front()->origin;
    quoted = quote_source(module_.files[whole.file], whole);
  }
  if (mention->role == Role::kind) quoted += usage_comments(module_, mention->name);
  return quoted.empty() ? "" : code_block(quoted);
}

}  // namespace jertl::lang
