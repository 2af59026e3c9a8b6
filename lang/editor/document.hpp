// One rules file as an editor holds it, perhaps half typed, and the editor's questions about it.
#pragma once

#include "lang/driver/compile.hpp"
#include "lang/parse/token.hpp"
#include "lang/syntax/mention.hpp"

namespace jertl::lang {

/// Counted from 0. As in the Language Server Protocol, `character` counts UTF-16 units.
struct Point {
  std::size_t line = 0;
  std::size_t character = 0;
};

struct Region {
  std::string file;
  Point begin;
  Point end;
};

struct Finding {
  Severity severity;
  Region region;
  std::string text;
};

struct Symbol {
  Role role;
  std::string name;
  Region whole;
  Region named_at;
  std::vector<Symbol> children;
};

struct Completion {
  std::string label;
  std::string detail;
  std::optional<Role> role;  // unset for a keyword
};

/// Any text makes a document, and any point may be asked about.
class Document {
 public:
  Document(SourceFile root, Settings settings);

  /// The errors and warnings. Those of an imported file or a sheet are shown at the path that leads to it.
  std::vector<Finding> findings() const;
  std::vector<Symbol> outline() const;
  /// Where the name at `point` is bound or declared; for a kind without a declaration, where it is concluded.
  std::vector<Region> definitions(Point point) const;
  std::vector<Region> references(Point point, bool with_declaration) const;
  /// In Markdown; empty if there is nothing to say.
  std::string describe(Point point) const;
  std::vector<Completion> completions(Point point) const;
  bool has_imports() const { return !root_imports_.empty(); }

 private:
  const std::string& text() const { return module_.files.front().text; }
  std::uint32_t offset_of(Point point) const;
  Region region_of(Span span) const;
  const Mention* mention_at(Point point) const;
  std::vector<const Mention*> declarations_of(const Mention& mention) const;
  std::vector<Span> import_paths() const;

  Module module_;
  std::vector<Mention> mentions_;
  std::vector<Token> tokens_;                       // of the root file
  std::vector<std::string> root_imports_;           // the file that each of its imports names, or ""
  std::map<std::string, std::size_t> reached_via_;  // an imported file -> its place in root_imports_
};

}  // namespace jertl::lang
