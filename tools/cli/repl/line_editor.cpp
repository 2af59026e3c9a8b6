// All that knows of libedit.
#include "tools/cli/repl/line_editor.hpp"

#include <fmt/core.h>
#include <histedit.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstdlib>

#include "tools/console/channel.hpp"

namespace jertl::cli {
namespace {

constexpr int kHistoryLines = 1000;

std::filesystem::path history_path() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state != '\0') return std::filesystem::path(state) / "jertl/history";
  const char* home = std::getenv("HOME");
  return home != nullptr && *home != '\0' ? std::filesystem::path(home) / ".local/state/jertl/history" : "";
}

EditLine* open_editor() {
  // libedit drops what its locale cannot spell, and jertl's text is UTF-8 in every locale.
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) std::setlocale(LC_CTYPE, "");
  return el_init("jertl", stdin, stderr, stderr);
}

/// While one lives, Ctrl-C breaks off a read and does nothing else.
class BreakOnCtrlC {
 public:
  BreakOnCtrlC() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) {};
    sigaction(SIGINT, &action, &earlier_);
  }
  BreakOnCtrlC(const BreakOnCtrlC&) = delete;
  BreakOnCtrlC& operator=(const BreakOnCtrlC&) = delete;
  ~BreakOnCtrlC() { sigaction(SIGINT, &earlier_, nullptr); }

 private:
  struct sigaction earlier_ {};
};

/// It ends between two characters.
std::string common_start(const std::vector<std::string>& texts) {
  const std::string& first = texts.front();
  auto end = first.end();
  for (const std::string& text : texts) end = std::mismatch(first.begin(), end, text.begin(), text.end()).first;
  while (end != first.end() && end != first.begin() && (static_cast<unsigned char>(*end) & 0xC0) == 0x80) --end;
  return {first.begin(), end};
}

void list_choices(const std::vector<std::string>& choices, std::size_t word_start) {
  std::string list;
  for (const std::string& choice : choices) list += choice.substr(word_start) + (choice.ends_with(' ') ? " " : "  ");
  fmt::print(stderr, "\n{}\n", console::neutralised(list));
}

}  // namespace

LineEditor::LineEditor(Completer completer)
    : completer_(std::move(completer)),
      history_file_(history_path()),
      history_(history_init(), history_end),
      editor_(open_editor(), el_end) {
  if (!history_ || !editor_) throw std::bad_alloc();
  HistEvent event{};
  history(history_.get(), &event, H_SETSIZE, kHistoryLines);
  history(history_.get(), &event, H_SETUNIQUE, 1);
  history(history_.get(), &event, H_LOAD, history_file_.c_str());

  EditLine* editor = editor_.get();
  el_set(editor, EL_CLIENTDATA, this);
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_PROMPT, prompt_of);
  el_set(editor, EL_HIST, history, history_.get());
  el_set(editor, EL_ADDFN, "complete", "Complete a word", on_tab);
  el_set(editor, EL_BIND, "^I", "complete", nullptr);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor, nullptr);
}

std::optional<std::string> LineEditor::read(const char* prompt) {
  prompt_ = prompt;
  const BreakOnCtrlC breaking;
  int length = 0;
  const char* text = el_gets(editor_.get(), &length);
  if (text == nullptr) {
    has_ended_ = length >= 0 || errno != EINTR;
    std::fputc('\n', stderr);
    return std::nullopt;
  }
  std::string line(text);
  if (line.ends_with('\n')) line.pop_back();
  if (line.find_first_not_of(" \t") != std::string::npos) remember(line);
  return line;
}

// The file is written after each line, so that it outlasts a killed process. Work goes on if it cannot be.
void LineEditor::remember(const std::string& line) {
  HistEvent event{};
  history(history_.get(), &event, H_ENTER, line.c_str());
  std::error_code ignored;
  std::filesystem::create_directories(history_file_.parent_path(), ignored);
  history(history_.get(), &event, H_SAVE, history_file_.c_str());
}

LineEditor& LineEditor::owner_of(EditLine* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<LineEditor*>(self);
}

const char* LineEditor::prompt_of(EditLine* editor) { return owner_of(editor).prompt_; }

unsigned char LineEditor::on_tab(EditLine* editor, int /*key*/) {
  try {
    return owner_of(editor).complete();
  } catch (const std::exception&) {
    return CC_REFRESH_BEEP;  // nothing may be thrown through C
  }
}

unsigned char LineEditor::complete() {
  const LineInfo* line = el_line(editor_.get());
  const std::string typed(line->buffer, line->cursor);
  const std::vector<std::string> choices = completer_(typed);
  if (choices.empty()) return CC_REFRESH_BEEP;
  if (const std::string common = common_start(choices); common.size() > typed.size()) {
    el_insertstr(editor_.get(), common.substr(typed.size()).c_str());
    return CC_REFRESH;
  }
  list_choices(choices, typed.find_last_of(" /") + 1);
  return CC_REDISPLAY;
}

}  // namespace jertl::cli
