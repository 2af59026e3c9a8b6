// Reads lines from a terminal, with editing, history and completion.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct editline;
struct history;

namespace jertl::cli {

/// Reads standard input and echoes on standard error. Both must be terminals.
class LineEditor {
 public:
  /// Is given the line up to the cursor, and answers with each longer text that may stand in its place.
  using Completer = std::function<std::vector<std::string>(std::string_view typed)>;

  explicit LineEditor(Completer completer);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor() = default;

  /// The next line, or nothing after Ctrl-C and at the end of the input.
  std::optional<std::string> read(const char* prompt);
  bool has_ended() const { return has_ended_; }

 private:
  static LineEditor& owner_of(editline* editor);
  static const char* prompt_of(editline* editor);
  static unsigned char on_tab(editline* editor, int key);
  unsigned char complete();
  void remember(const std::string& line);

  Completer completer_;
  const char* prompt_ = "";
  bool has_ended_ = false;
  std::filesystem::path history_file_;  // empty if the user has no home
  std::unique_ptr<struct history, void (*)(struct history*)> history_;
  std::unique_ptr<editline, void (*)(editline*)> editor_;
};

}  // namespace jertl::cli
