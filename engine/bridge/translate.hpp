// Turns the inner rooms' diagnostics and faults into the public ones.
#pragma once

#include "jertl/error.hpp"
#include "lang/syntax/source.hpp"
#include "store/base/faults.hpp"

namespace jertl::engine {

Location to_location(lang::Span span, const std::vector<lang::SourceFile>& files);
Diagnostic to_public(const lang::Diagnostic& diagnostic, const std::vector<lang::SourceFile>& files);
/// A diagnostic about data, or about nothing that has a place.
Diagnostic make_diagnostic(bool is_error, std::string message, std::optional<Location> location = {},
                           std::vector<std::string> hints = {});

RunError::Cause cause_of(const store::LimitPassed& passed);

/// Whether a passed limit is the input's fault or the run's.
enum class Activity { reading, running };

/// Throws the exception being handled as a jertl::Error. Spans refer to `files`.
[[noreturn]] void rethrow_as_public(const std::vector<lang::SourceFile>& files, Activity activity);

}  // namespace jertl::engine
