// Gathers diagnostics and mentions.
#include "lang/check/report.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jertl::lang {
namespace {

constexpr std::size_t kMostGuesses = 200;
constexpr std::size_t kMostReported = 1000;  // errors, and as many warnings

}  // namespace

void Report::error(Span span, std::string message, Hints hints) {
  if (!is_full()) diagnostics_.push_back({Severity::error, span, std::move(message), std::move(hints)});
}

void Report::warn(Span span, std::string message, Hints hints) {
  if (warnings_ == kMostReported) return;
  if (++warnings_ == kMostReported)
    hints.push_back(fmt::format("any warnings after these {} are left out", kMostReported));
  warned_.insert(span);
  diagnostics_.push_back({Severity::warning, span, std::move(message), std::move(hints)});
}

bool Report::is_full() const { return diagnostics_.size() >= warnings_ + kMostReported; }

void Report::mention(Role role, const Word& word, std::optional<Span> origin, bool concludes) {
  if (mentions_ != nullptr) mentions_->push_back({role, std::string(word.text), word.span, origin, concludes});
}

Hints Report::suggest(std::string_view name, const std::function<std::vector<std::string>()>& candidates) {
  if (++guesses_ > kMostGuesses) return {};
  const std::string nearest = nearest_name(std::string(name), candidates());
  if (nearest.empty()) return {};
  return {fmt::format("did you mean `{}`?", nearest)};
}

std::vector<Diagnostic> Report::finish() {
  std::ranges::stable_sort(diagnostics_, {}, &Diagnostic::span);
  if (is_full()) diagnostics_.back().hints.push_back(fmt::format("checking stops after {} errors", kMostReported));
  return std::move(diagnostics_);
}

std::string count_arguments(std::size_t count) { return fmt::format("{} argument{}", count, count == 1 ? "" : "s"); }

}  // namespace jertl::lang
