#include "engine/bridge/warning_mode.hpp"

#include <fmt/format.h>

#include <string_view>

#include "store/formats/json/json_writer.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::engine {
namespace {

/// The name of a file need not be UTF-8.
std::string quoted_as_json(std::string_view text) {
  std::string quoted;
  store::append_json_string(quoted, store::repair_windows_1252(text));
  return quoted;
}

}  // namespace

std::vector<Diagnostic> as_errors(std::span<const Diagnostic> warnings) {
  constexpr std::string_view kLabel = "warning: ";
  constexpr const char* kCause = "--warnings error makes this an error";
  std::vector<Diagnostic> errors(warnings.begin(), warnings.end());
  for (Diagnostic& error : errors) {
    error.is_error = true;
    if (const std::size_t at = error.text.find(kLabel); at != std::string::npos)
      error.text.replace(at, kLabel.size(), "error: ");
    const std::size_t last_hint =
        error.hints.empty() ? std::string::npos : error.text.rfind(" = " + error.hints.back());
    const std::size_t indent = last_hint != std::string::npos ? last_hint - error.text.rfind('\n', last_hint) : 3;
    error.text += fmt::format("\n{}= {}", std::string(indent, ' '), kCause);
    error.hints.emplace_back(kCause);
  }
  return errors;
}

std::string warnings_json(std::span<const Diagnostic> warnings) {
  std::string text = "[";
  for (const Diagnostic& warning : warnings) {
    text += fmt::format(R"({}{{"severity":"warning","message":{})", text.size() > 1 ? "," : "",
                        quoted_as_json(warning.message));
    for (const std::string& hint : warning.hints)
      text += (&hint == warning.hints.data() ? R"(,"hints":[)" : ",") + quoted_as_json(hint);
    if (!warning.hints.empty()) text += ']';
    if (const std::optional<Location>& place = warning.location) {
      text += fmt::format(R"(,"location":{{"file":{},"line":{},"column":{}}})", quoted_as_json(place->file),
                          place->line, place->column);
    }
    text += '}';
  }
  return text + ']';
}

}  // namespace jertl::engine
