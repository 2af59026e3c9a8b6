// What each entry of `jertl repl` does. verbs.cpp lists the verbs, and asking.cpp has those that change nothing.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "jertl/options.hpp"
#include "tools/cli/command.hpp"
#include "tools/cli/repl/typed_rules.hpp"
#include "tools/cli/repl/undo_log.hpp"

namespace jertl::cli {

class Repl {
 public:
  /// What Tab offers after a verb.
  enum class Operand : std::uint8_t { other, kind, file, verb };

  struct Verb {
    std::string_view name;
    std::string_view operands;  ///< For help. They are needed unless they start with a bracket.
    std::string_view purpose;
    Operand operand;
    void (Repl::*obey)(std::string_view operands);
    std::string_view details;
    std::string_view examples;  ///< One a line.
  };
  static std::span<const Verb> verbs();
  static const Verb* find_verb(std::string_view name);

  /// Works on the invocation's session. `rules_file` is what `reload` reads, and may be empty.
  Repl(Invocation& invocation, std::string rules_file);

  /// An entry is at most one transaction. If it throws, the facts and the rules are as they were.
  void obey(std::string_view entry);
  bool has_quit() const { return has_quit_; }

 private:
  void add(std::string_view text);
  void remove(std::string_view text);
  void call(std::string_view text);
  void drop(std::string_view text);
  void load(std::string_view operand);
  void reload(std::string_view file);
  void declare(std::string_view text);
  void undo(std::string_view operands);
  void trace(std::string_view setting);
  void quit(std::string_view ignored);

  void facts(std::string_view names);
  void rules(std::string_view ignored);
  void query(std::string_view question);
  void why(std::string_view question);
  void why_not(std::string_view text);
  void evaluate(std::string_view expression);
  void help(std::string_view name);

  /// Throws for a name that is no verb.
  static const Verb& verb_named(std::string_view name);

  enum class Repeatable : bool { no, yes };
  /// Runs what `stage` stages, and prints its effects, or `otherwise` if it has none.
  void change(UndoLog::Stage stage, Repeatable repeatable, std::string_view otherwise = "nothing changed");
  void show(const Effects& effects);
  void note(std::string_view text);

  Invocation& invocation_;
  Session& session_;
  console::Channel& out_;
  Limits reading_;
  std::string rules_file_;
  TypedRules rules_;
  std::optional<UndoLog> undo_log_;  // from the first change in memory
  std::string_view entry_;           // while it is obeyed
  bool is_tracing_ = false;
  bool has_quit_ = false;
};

}  // namespace jertl::cli
