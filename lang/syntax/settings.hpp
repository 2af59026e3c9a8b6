// What the compiler is told besides the text.
#pragma once

#include <functional>
#include <map>

#include "lang/syntax/module.hpp"

namespace jertl::lang {

struct Import {
  std::string identity;  // equal for two spellings of one file
  SourceFile file;
  std::string problem;  // why it cannot be read; empty on success
  std::vector<std::string> hints;
};

struct Mention;
struct SheetReader;

/// A constant's value, unless there is an error among what working it out met.
struct Evaluated {
  Literal value;
  std::vector<Diagnostic> diagnostics;
};

struct Settings {
  std::size_t max_depth = 512;
  std::map<std::string, std::size_t> host_functions;  // name -> number of arguments
  std::string root_identity;
  /// Reads the file `path`, as written in the file called `importer`.
  std::function<Import(const std::string& importer, const std::string& path)> import;
  /// When set, it receives each name that the text declares or uses, also where there are errors.
  std::vector<Mention>* mentions = nullptr;
  /// Works out a constant that is more than one literal. Of the module, the functions that it needs are compiled.
  std::function<Evaluated(const Constant&, const Module&)> evaluate;
  /// Without it, a table cannot have a sheet.
  const SheetReader* sheets = nullptr;
};

}  // namespace jertl::lang
