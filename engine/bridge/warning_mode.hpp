// What WarningMode::error and WarningMode::each make of warnings.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "jertl/error.hpp"
#include "jertl/options.hpp"

namespace jertl::engine {

std::vector<Diagnostic> as_errors(std::span<const Diagnostic> warnings);

/// Throws a `Failure` of the warnings, if there are any and `options` make them errors.
template <class Failure>
void refuse_warnings(const Options& options, std::span<const Diagnostic> warnings) {
  if (options.warnings == WarningMode::error && !warnings.empty()) throw Failure(as_errors(warnings));
}

/// An array of objects with a "severity", a "message", and perhaps "hints" and a "location".
std::string warnings_json(std::span<const Diagnostic> warnings);

}  // namespace jertl::engine
