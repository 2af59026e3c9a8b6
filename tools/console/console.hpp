// How a program talks to its user, and how it ends.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "jertl/error.hpp"
#include "tools/console/channel.hpp"

namespace jertl::console {

enum class Exit : std::uint8_t {
  done = 0,
  nothing = 1,  ///< nothing matched, a test failed, or the fact asked about is not there
  refused = 2,  ///< wrong usage, rules that do not compile, input or output that fails
  rolled_back = 3,
  store_failed = 4,
  output_lost = 5,    ///< the transaction is committed, but its output could not be written
  pipe_closed = 141,  ///< as shells report any filter whose reader has gone
};

class Console {
 public:
  /// Also turns the signals of a closed pipe and of a file past its size limit into failed writes.
  explicit Console(std::string_view program);

  Channel& out() { return out_; }
  Channel& err() { return err_; }

  void report(std::span<const Diagnostic> diagnostics);
  void warn(std::string_view message, std::string_view hint = {});
  void complain(std::string_view message, std::string_view hint = {});

  /// Wrong usage then points to `command`, and not to the program's own --help.
  void point_to_help(std::string command) { help_command_ = std::move(command); }
  /// While a store holds a commit whose output is not yet out, no failure may exit as though nothing had changed.
  void owe_output(bool owes) { owes_output_ = owes; }
  /// Runs `work` and flushes its output. Reports whatever it throws, and gives the exit code for that.
  Exit attempt(const std::function<Exit()>& work);

 private:
  void say(Style style, std::string_view label, std::string_view message, std::string_view hint);
  Exit explain(const std::exception_ptr& failure);

  std::string_view program_;
  std::string help_command_;
  Channel out_;
  Channel err_;
  bool owes_output_ = false;
};

}  // namespace jertl::console
