// Turns the inner rooms' diagnostics and faults into the public ones.
#include "engine/bridge/translate.hpp"

#include <exception>
#include <new>
#include <utility>

#include "engine/bridge/run_fault.hpp"

namespace jertl::engine {
namespace {

/// `file:line:column: `, with the parts that are known.
std::string prefix_of(const Location& location) {
  std::string prefix = lang::printable(location.file);
  if (location.line != 0) prefix += ':' + std::to_string(location.line);
  if (location.line != 0 && location.column != 0) prefix += ':' + std::to_string(location.column);
  return prefix + ": ";
}

[[noreturn]] void throw_limit(RunError::Cause cause, const std::string& message, Activity activity) {
  if (activity == Activity::reading) throw InputError(message);
  throw RunError(cause, message);
}

[[noreturn]] void throw_run_fault(const RunFault& fault, const std::vector<lang::SourceFile>& files) {
  const lang::Diagnostic diagnostic{lang::Severity::error, fault.span, fault.what(), fault.hints};
  const std::vector diagnostics{fault.span == Span{} ? to_public(diagnostic, {}) : to_public(diagnostic, files)};
  if (!fault.of_host) throw RunError(fault.cause, diagnostics);
  try {
    std::rethrow_exception(fault.of_host);
  } catch (...) {
    std::throw_with_nested(RunError(fault.cause, diagnostics));
  }
}

}  // namespace

Location to_location(lang::Span span, const std::vector<lang::SourceFile>& files) {
  if (span.file >= files.size()) return {};
  const auto [line, column] = lang::position_of(files[span.file], span.begin);
  return {files[span.file].name, line, column};
}

Diagnostic to_public(const lang::Diagnostic& diagnostic, const std::vector<lang::SourceFile>& files) {
  Diagnostic result{.is_error = diagnostic.severity == lang::Severity::error,
                    .message = diagnostic.message,
                    .hints = diagnostic.hints,
                    .text = lang::render(diagnostic, files)};
  if (const lang::Span span = diagnostic.span; span.file < files.size()) {
    result.location = to_location(span, files);
    result.end = to_location({span.file, span.end, span.end}, files);
  }
  return result;
}

Diagnostic make_diagnostic(bool is_error, std::string message, std::optional<Location> location,
                           std::vector<std::string> hints) {
  if (location && location->file.empty()) location.reset();
  const lang::Severity severity = is_error ? lang::Severity::error : lang::Severity::warning;
  Diagnostic result = to_public({severity, {}, std::move(message), std::move(hints)}, {});
  if (location) result.text.insert(0, prefix_of(*location));
  result.location = std::move(location);
  return result;
}

RunError::Cause cause_of(const store::LimitPassed& passed) {
  switch (passed.limit) {
    case store::LimitPassed::Limit::cancellation: return RunError::Cause::cancelled;
    case store::LimitPassed::Limit::time: return RunError::Cause::timeout;
    case store::LimitPassed::Limit::memory: return RunError::Cause::memory;
    case store::LimitPassed::Limit::size: break;
  }
  return RunError::Cause::limit;
}

void rethrow_as_public(const std::vector<lang::SourceFile>& files, Activity activity) {
  using Diagnostics = std::vector<Diagnostic>;
  try {
    throw;
  } catch (const Error&) {
    throw;
  } catch (const RunFault& fault) {
    throw_run_fault(fault, files);
  } catch (const store::InputFault& fault) {
    throw InputError(Diagnostics{make_diagnostic(true, fault.what(), Location{fault.file, fault.line, fault.column})});
  } catch (const store::StoreFault& fault) {
    throw StoreError(fault.what());
  } catch (const store::LimitPassed& fault) {
    throw_limit(cause_of(fault), fault.what(), activity);
  } catch (const std::bad_alloc&) {
    throw_limit(RunError::Cause::memory, store::kOutOfMemory, activity);
  } catch (const std::exception& fault) {
    if (activity == Activity::reading) throw InputError(fault.what());
    std::throw_with_nested(RunError(RunError::Cause::host, fault.what()));
  } catch (...) {
    std::throw_with_nested(RunError(RunError::Cause::host, "the host threw an exception that is not a std::exception"));
  }
}

}  // namespace jertl::engine
