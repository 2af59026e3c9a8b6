// Turns the errors of expressions into warnings and faults.
#include "engine/eval/runtime.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/eval/declared.hpp"
#include "engine/eval/functions/regexes.hpp"
#include "engine/eval/match/array_indexes.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

Runtime::Runtime(Pool& pool, store::Budget& budget, const lang::Module& module, const std::vector<HostFunction>& host,
                 std::size_t max_depth, bool strict)
    : pool_(pool),
      budget_(budget),
      host_(host),
      functions_(std::make_unique<DeclaredFunctions>(*this, module, max_depth)),
      regexes_(std::make_unique<Regexes>()),
      array_indexes_(std::make_unique<ArrayIndexes>(pool, budget)),
      strict_(strict) {}

Runtime::~Runtime() = default;

lang::Diagnostic Runtime::describe(const Error& error) const {
  const auto spell = [&](std::size_t index) {
    const Detail& detail = error.details[index];
    return detail.value.is_none() ? std::string(detail.words) : store::brief_json(pool_, detail.value);
  };
  std::string text = fmt::format(fmt::runtime(error.message), spell(0), spell(1), spell(2));

  lang::Diagnostic diagnostic{lang::Severity::warning, error.span.value_or(Span{}), {}, {}};
  for (std::size_t end = text.rfind('\n'); end != std::string::npos; end = text.rfind('\n')) {
    diagnostic.hints.insert(diagnostic.hints.begin(), text.substr(end + 1));
    text.resize(end);
  }
  diagnostic.message = std::move(text);
  if (describe_) {
    for (std::string& hint : describe_()) diagnostic.hints.push_back(std::move(hint));
  }
  return diagnostic;
}

void Runtime::tolerate() {
  ++tolerated_;
  if (muted_) return;
  if (strict_) raise();
  if (warned_.contains(error_.span.value_or(Span{}))) return;
  lang::Diagnostic warning = describe(error_);
  warning.hints.emplace_back("the match fails here; `--strict` makes this an error");
  warn(std::move(warning));
}

void Runtime::raise() {
  lang::Diagnostic error = describe(error_);
  throw RunFault(error.message, error.span, std::move(error.hints));
}

void Runtime::warn(lang::Diagnostic warning) {
  if (!muted_ && warned_.insert(warning.span).second) warnings_.push_back(std::move(warning));
}

std::vector<lang::Diagnostic> Runtime::take_warnings() {
  std::ranges::sort(warnings_, {}, &lang::Diagnostic::span);
  return std::exchange(warnings_, {});
}

void Runtime::forget_warnings() {
  warned_.clear();
  warnings_.clear();
}

}  // namespace jertl::engine
