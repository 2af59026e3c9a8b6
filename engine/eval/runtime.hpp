// What compiled patterns and expressions need while they run, and where they report trouble.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <set>
#include <stdexcept>
#include <utility>

#include "engine/bridge/names.hpp"
#include "engine/bridge/run_fault.hpp"
#include "lang/syntax/module.hpp"
#include "store/base/budget.hpp"

namespace jertl {
struct HostFunction;
}

namespace jertl::engine {

class ArrayIndexes;
class DeclaredFunctions;
class Evaluator;
class Regexes;

/// What stands for a `{}` in an error's message: a value, or words that outlive the error.
struct Detail {
  Detail() = default;
  Detail(Value shown) : value(shown) {}
  Detail(const char* text) : words(text) {}

  Value value;
  const char* words = "";
};

/// One for each session or one-shot workspace; not thread-safe. All that it is given must outlive it.
class Runtime {
 public:
  Runtime(Pool& pool, store::Budget& budget, const lang::Module& module, const std::vector<HostFunction>& host,
          std::size_t max_depth, bool strict);
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

  Pool& pool() const { return pool_; }
  bool strict() const { return strict_; }
  store::Budget& budget() const { return budget_; }
  const std::vector<HostFunction>& host() const { return host_; }
  DeclaredFunctions& functions() const { return *functions_; }
  Regexes& regexes() const { return *regexes_; }
  ArrayIndexes& array_indexes() const { return *array_indexes_; }

  /// Notes an error and gives none(). The message is put together only if someone is to read it. Its lines after the
  /// first are hints.
  Value fail(const char* message, Detail first = {}, Detail second = {}, Detail third = {}) {
    error_ = {message, {first, second, third}, {}};
    return Value::none();
  }
  /// Gives `result`. If that is none(), places the error at `span`, unless it has a place.
  Value placed(Value result, Span span) {
    if (result.is_none() && !error_.span) [[unlikely]] {
      error_.span = span;
    }
    return result;
  }

  /// After an evaluation gave none(): treats its error as one in a condition. Throws RunFault when strict, else keeps
  /// the first warning for that place. Cheap when the place has been warned of.
  void tolerate();
  /// After an evaluation gave none(): throws its error as a RunFault.
  [[noreturn]] void raise();
  /// While muted, tolerate() only counts, and nothing is warned of. Returns the former setting.
  bool mute(bool muted) { return std::exchange(muted_, muted); }
  /// How many times tolerate() has been called.
  std::size_t tolerated() const { return tolerated_; }

  /// Asked for hints, such as the facts being matched, when a warning is kept or a fault is thrown.
  void describe_with(std::function<std::vector<std::string>()> describe) { describe_ = std::move(describe); }
  /// Keeps a warning, unless its place has one.
  void warn(lang::Diagnostic warning);
  /// The warnings since the last call, in source order.
  std::vector<lang::Diagnostic> take_warnings();
  /// Lets every place be warned of again.
  void forget_warnings();

  /// If set, it is shown each expression that is compiled for this runtime, and may wrap the evaluator.
  std::function<void(const lang::Expression&, Evaluator&)> on_compiled;

 private:
  struct Error {
    const char* message = "";
    std::array<Detail, 3> details;
    std::optional<Span> span;
  };

  lang::Diagnostic describe(const Error& error) const;

  Pool& pool_;
  store::Budget& budget_;
  const std::vector<HostFunction>& host_;
  std::unique_ptr<DeclaredFunctions> functions_;
  std::unique_ptr<Regexes> regexes_;
  std::unique_ptr<ArrayIndexes> array_indexes_;

  Error error_;
  bool strict_;
  bool muted_ = false;
  std::size_t tolerated_ = 0;
  std::function<std::vector<std::string>()> describe_;
  std::set<Span> warned_;
  std::vector<lang::Diagnostic> warnings_;
};

}  // namespace jertl::engine
