#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace jertl {

struct Limits {
  /// The nesting of a value, a pattern, an expression or transform calls.
  std::size_t max_depth = 512;
  /// Rounds of derivation plus action firings in one transaction.
  std::size_t max_steps = 10'000'000;
  /// Bytes that the session holds, and that the process takes during one call. Unset, half of what it may use.
  std::optional<std::size_t> max_memory;
  std::optional<std::size_t> max_facts;
  /// For one transaction, query or operation.
  std::optional<std::chrono::duration<double>> timeout;
};

enum class WarningMode : std::uint8_t {
  once,   ///< Each place in the rules is warned of once in a session.
  each,   ///< Every transaction is told the warnings that it gives cause for.
  error,  ///< Any warning is thrown: as RulesError for rules, InputError for input and RunError for a run.
};

struct Options {
  Limits limits;
  /// Makes an error in a condition fail the run, where it would fail the match and leave a warning.
  bool strict = false;
  /// For reading large files and for large derivations. 0 is the cores at hand. Results never depend on it.
  unsigned threads = 0;
  WarningMode warnings = WarningMode::once;
  /// Reads an integer that is out of range, in JSON input, as the string of its digits. Else it is an error.
  bool big_integers_as_text = false;
};

}  // namespace jertl
