// Text in, checked syntax out. Faults in the text never throw: they come back as diagnostics, all at once.
#pragma once

#include <functional>
#include <map>

#include "lang/module.hpp"

namespace jertl::lang {

struct Import {
  std::string identity;  // equal for two spellings of one file
  SourceFile file;
  std::string problem;  // why it cannot be read; empty on success
};

struct Mention;

struct Settings {
  std::size_t max_depth = 512;
  std::map<std::string, std::size_t> host_functions;  // name -> number of arguments
  std::string root_identity;
  /// Reads the file `path`, as written in the file called `importer`.
  std::function<Import(const std::string& importer, const std::string& path)> import;
  /// When set, it receives each name that the text declares or uses, also where there are errors.
  std::vector<Mention>* mentions = nullptr;
};

/// Only `files` and `diagnostics` may be relied on when there is an error among the diagnostics.
Module compile_module(SourceFile root, const Settings& settings);

bool has_errors(const std::vector<Diagnostic>& diagnostics);

enum class Form {
  pattern,    // `match`
  filling,    // `fill`
  transform,  // pattern --> template
  collation,  // conditions on supplied values
  inference,  // conditions --> setters, on supplied values
  query,      // conditions on working memory
};

/// One operation, compiled against a module's declarations.
struct Operation {
  /// The parts that the form has are set. The supplied names are the first slots, in the order given.
  struct Clause {
    PatternPtr pattern;
    ExpressionPtr result;
    Conditions conditions;
    std::vector<Conclusion> setters;
    Variables variables;
  };
  std::vector<SourceFile> files;  // the module's, then the operation's text
  std::vector<Clause> clauses;    // several only where the text names a transform that has several
  std::vector<Diagnostic> diagnostics;
};

/// The text may also be just the name of a matcher, transform or collate of `module`, as suits the form.
Operation compile_operation(Form form, SourceFile text, const std::vector<std::string>& supplied, const Module& module,
                            const Settings& settings);

}  // namespace jertl::lang
