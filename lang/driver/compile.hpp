// Text in, checked syntax out. Faults in the text never throw: they come back as diagnostics, all at once.
#pragma once

#include "lang/syntax/module.hpp"
#include "lang/syntax/settings.hpp"

namespace jertl::lang {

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
