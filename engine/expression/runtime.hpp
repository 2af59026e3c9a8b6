// What compiled patterns and expressions need while they run, and where they report trouble.
#pragma once

#include <stdexcept>

#include "engine/names.hpp"
#include "lang/module.hpp"
#include "store/watch.hpp"

namespace jertl {
struct HostFunction;
}

namespace jertl::engine {

/// A run that cannot go on, and the place in the rules that stopped it.
struct RunFault : std::runtime_error {
  RunFault(const std::string& message, Span at, std::vector<std::string> notes = {})
      : std::runtime_error(message), span(at), hints(std::move(notes)) {}

  Span span;
  std::vector<std::string> hints;
};

/// One for each session or one-shot workspace; not thread-safe. All that it is given must outlive it.
class Runtime {
 public:
  Runtime(Pool& pool, store::Watch& watch, const lang::Module& module, const std::vector<HostFunction>& host,
          std::size_t max_depth, bool strict);

  Pool& pool() const;
  store::Watch& watch() const;

  /// After an evaluation gave none(): treats its error as one in a condition. Throws RunFault when strict, else keeps
  /// the first warning for that place. Cheap when the place has been warned of.
  void tolerate();
  /// After an evaluation gave none(): throws its error as a RunFault.
  [[noreturn]] void raise();
  /// While muted, tolerate() only counts, and nothing is warned of. Returns the former setting.
  bool mute(bool muted);
  /// How many times tolerate() has been called.
  std::size_t tolerated() const;

  /// Asked for hints, such as the facts being matched, when a warning is kept or a fault is thrown.
  void describe_with(std::function<std::vector<std::string>()> describe);
  /// Keeps a warning, unless its place has one.
  void warn(lang::Diagnostic warning);
  /// The warnings since the last call, in source order.
  std::vector<lang::Diagnostic> take_warnings();
  /// Whether to warn when a literal or a bound variable fails to match only because an integer met the equal float.
  void warn_of_mixed_numbers(bool wanted);
};

}  // namespace jertl::engine
