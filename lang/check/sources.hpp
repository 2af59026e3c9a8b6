// Reads a file and its imports, and cuts them into declarations.
#pragma once

#include <map>
#include <set>

#include "lang/check/report.hpp"
#include "lang/parse/parser.hpp"
#include "lang/syntax/module.hpp"
#include "lang/syntax/settings.hpp"

namespace jertl::lang {

/// Appends `file` to `files`, with "\n" for every line ending and no byte-order mark.
/// Gives false, and reports why, if its text cannot be compiled.
bool admit_source(SourceFile file, std::vector<SourceFile>& files, Report& report);

class Sources {
 public:
  /// Fills `files`, which must then stay as it is.
  Sources(SourceFile root, const Settings& settings, std::vector<SourceFile>& files, Report& report);

  /// In the order written, an import's at its place. The first of a file may lack a keyword.
  const std::vector<Passage>& declarations() const { return declarations_; }
  /// Whether `passage` is all of its file.
  bool fills_file(const Passage& passage) const { return passage.tokens.size() == tokens_[passage.file].size(); }
  /// The number of the file that a table's declaration names, if it does and that can be read.
  std::optional<std::uint32_t> sheet_of(const Passage& table) const;

 private:
  /// The tokens of one file that are still to be cut.
  struct Cursor {
    std::uint32_t file;
    std::span<const Token> rest;
  };

  void open(SourceFile file);
  void follow_import(const Passage& declaration);
  void follow_sheet(const Passage& declaration);
  Import fetch(std::uint32_t importer, const std::string& path) const;

  const Settings& settings_;
  std::vector<SourceFile>& files_;
  Report& report_;
  std::vector<std::vector<Token>> tokens_;  // by file
  std::vector<Cursor> open_;
  std::set<std::string> identities_;
  std::map<std::string, std::optional<std::uint32_t>> sheets_;  // by identity
  std::map<Span, std::optional<std::uint32_t>> sheets_of_tables_;
  std::vector<Passage> declarations_;
};

}  // namespace jertl::lang
