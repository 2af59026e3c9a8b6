#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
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
  /// Later releases may add causes.
  enum class Cause : std::uint8_t {
    rule,       ///< An error in a template or an action, or a key conflict.
    cancelled,  ///< Session::cancel()
    timeout,    ///< Limits::timeout
    memory,     ///< Limits::max_memory, or the system had no more.
    limit,      ///< Another limit: on steps, facts, depth or size.
    host,       ///< The host's function, source or listener threw. std::rethrow_if_nested() throws that exception.
    misuse,     ///< The session was used from inside its own run.
  };

  using Error::Error;
  RunError(Cause cause, const std::string& message) : Error(message), cause_(cause) {}
  RunError(Cause cause, std::vector<Diagnostic> diagnostics) : Error(std::move(diagnostics)), cause_(cause) {}

  Cause cause() const noexcept { return cause_; }

 private:
  Cause cause_ = Cause::rule;
};

/// The store cannot be opened, read or written.
class StoreError : public Error {
 public:
  using Error::Error;
};

}  // namespace jertl
