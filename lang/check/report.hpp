// Gathers what one compilation finds: its diagnostics, and the names that it meets.
#pragma once

#include <functional>
#include <set>

#include "lang/parse/term.hpp"
#include "lang/syntax/mention.hpp"

namespace jertl::lang {

using Hints = std::vector<std::string>;

class Report {
 public:
  /// `mentions` may be null.
  explicit Report(std::vector<Mention>* mentions) : mentions_(mentions) {}

  void error(Span span, std::string message, Hints hints = {});
  void warn(Span span, std::string message, Hints hints);
  void mention(Role role, const Word& word, std::optional<Span> origin = {}, bool concludes = false);

  /// A "did you mean" hint if a candidate is near `name`. Guessing is slow, so only the first errors get one.
  Hints suggest(std::string_view name, const std::function<std::vector<std::string>()>& candidates);

  /// Whether there are so many errors that more would help nobody. Those that follow are dropped.
  bool is_full() const;

  bool has_warned_of(Span span) const { return warned_.contains(span); }
  std::size_t errors() const { return diagnostics_.size() - warnings_; }
  std::vector<Diagnostic>& diagnostics() { return diagnostics_; }
  /// The diagnostics in source order.
  std::vector<Diagnostic> finish();

 private:
  std::vector<Diagnostic> diagnostics_;
  std::vector<Mention>* mentions_;
  std::set<Span> warned_;
  std::size_t guesses_ = 0;
  std::size_t warnings_ = 0;
};

/// "1 argument", "2 arguments".
std::string count_arguments(std::size_t count);

}  // namespace jertl::lang
