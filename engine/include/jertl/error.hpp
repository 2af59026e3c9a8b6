#pragma once

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace jertl {

/// A place in a rules or data file. The line and column count from 1, and are 0 when only the file is known.
struct Location {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
};

/// An error or a warning.
struct Diagnostic {
  bool is_error = false;
  std::string message;  ///< One sentence, without the place.
  std::vector<std::string> hints;
  std::optional<Location> location;
  std::optional<Location> end;  ///< Just past the text that is meant, where that is known.
  std::string text;             ///< All of it as the command prints it, without a final newline.
};

/// Every failure of the library is one of these. what() is the whole message, ready to print.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message);
  explicit Error(std::vector<Diagnostic> diagnostics);

  /// The place of the first error, if it has one.
  std::optional<Location> location() const;
  /// At least one. Rules that do not compile give all their errors and warnings.
  const std::vector<Diagnostic>& diagnostics() const noexcept { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// Rules, a pattern or a query cannot be read or do not compile.
class RulesError : public Error {
 public:
  using Error::Error;
};

/// Data cannot be read, or is refused.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A run failed and was rolled back: an error in a template or an action, a key conflict, a limit, a cancellation.
class RunError : public Error {
 public:
  using Error::Error;
};

/// The store cannot be opened, read or written.
class StoreError : public Error {
 public:
  using Error::Error;
};

}  // namespace jertl
