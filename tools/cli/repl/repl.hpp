// What each line of `jertl repl` does.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "jertl/options.hpp"
#include "tools/cli/command.hpp"

namespace jertl::cli {

class Repl {
 public:
  /// What Tab offers after a verb.
  enum class Operand : std::uint8_t { other, kind, file };

  struct Verb {
    std::string_view name;
    std::string_view operands;  ///< For help. They are needed unless they start with a bracket.
    std::string_view purpose;
    Operand operand;
    void (Repl::*obey)(std::string_view operands);
  };
  static std::span<const Verb> verbs();

  /// Works on the invocation's session. `rules_file` is what `reload` reads, and may be empty.
  Repl(Invocation& invocation, std::string rules_file);

  /// A line is at most one transaction. If it throws, the facts and the rules are as they were.
  void obey(std::string_view line);
  bool has_quit() const { return has_quit_; }

 private:
  void add(std::string_view text);
  void remove(std::string_view text);
  void call(std::string_view text);
  void drop(std::string_view text);
  void load(std::string_view operand);
  void reload(std::string_view file);
  void facts(std::string_view names);
  void query(std::string_view conditions);
  void why(std::string_view conditions);
  void why_not(std::string_view text);
  void trace(std::string_view setting);
  void help(std::string_view ignored);
  void quit(std::string_view ignored);

  /// Runs what is staged, and prints its effects, or `otherwise` if it has none.
  void run(std::string_view otherwise = "nothing changed");
  void note(std::string_view text);

  Invocation& invocation_;
  Session& session_;
  console::Channel& out_;
  Limits reading_;
  std::string rules_file_;
  bool has_quit_ = false;
};

}  // namespace jertl::cli
