// The exception that every failure of the library derives from.
#include "jertl/error.hpp"

#include <utility>

#include "engine/bridge/translate.hpp"

namespace jertl {
namespace {

std::string joined_texts(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (!text.empty()) text += '\n';
    text += diagnostic.text;
  }
  return text;
}

}  // namespace

Error::Error(const std::string& message) : Error(std::vector<Diagnostic>{engine::make_diagnostic(true, message)}) {}

Error::Error(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(joined_texts(diagnostics)), diagnostics_(std::move(diagnostics)) {}

std::optional<Location> Error::location() const {
  for (const Diagnostic& diagnostic : diagnostics_) {
    if (diagnostic.is_error) return diagnostic.location;
  }
  return std::nullopt;
}

}  // namespace jertl
