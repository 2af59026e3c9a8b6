// Source texts, places in them, and what the compiler has to say about those places.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::lang {

struct SourceFile {
  std::string name;  // as shown in messages
  std::string text;  // valid UTF-8
  /// Where each line starts. The compiler fills it in, and position_of() is quick when it has.
  std::vector<std::uint32_t> lines;
};

/// The bytes [begin, end) of one file of a module.
struct Span {
  std::uint32_t file = 0;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  friend auto operator<=>(const Span&, const Span&) = default;
};

/// Counted from 1; a column counts code points.
struct Position {
  std::size_t line = 1;
  std::size_t column = 1;
};

enum class Severity { warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  Span span;
  std::string message;
  std::vector<std::string> hints;
};

Position position_of(const SourceFile& file, std::uint32_t offset);

/// `file:line:column: error: message`, the line with a caret under the span, then one line for each hint.
std::string render(const Diagnostic& diagnostic, const std::vector<SourceFile>& files);

/// `text` with a visible stand-in for each character that would steer a terminal. Tabs and newlines stay.
std::string printable(std::string_view text);

/// The candidate that `name` is most likely a mistake for, or "" when none is near.
std::string nearest_name(const std::string& name, const std::vector<std::string>& candidates);

}  // namespace jertl::lang
