// Prints errors and warnings, and turns exceptions into exit codes.
#include "tools/console/console.hpp"

#include <unistd.h>

#include <csignal>
#include <new>

#include "tools/console/arguments.hpp"

namespace jertl::console {
namespace {

Exit exit_for(const Error& error) {
  if (dynamic_cast<const StoreError*>(&error) != nullptr) return Exit::store_failed;
  if (dynamic_cast<const RunError*>(&error) != nullptr) return Exit::rolled_back;
  return Exit::refused;
}

}  // namespace

Console::Console(std::string_view program)
    : program_(program),
      help_command_(std::string(program) + " --help"),
      out_(STDOUT_FILENO, Channel::Purpose::results),
      err_(STDERR_FILENO, Channel::Purpose::messages) {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void Console::report(std::span<const Diagnostic> diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string_view text = diagnostic.text;
    const std::string_view label = diagnostic.is_error ? "error:" : "warning:";
    if (const std::size_t at = text.find(label); at != std::string_view::npos) {
      err_.paint(Style::bold, text.substr(0, at)).paint(diagnostic.is_error ? Style::red : Style::yellow, label);
      err_ << text.substr(at + label.size()) << std::endl;
    } else {
      err_ << text << std::endl;
    }
  }
}

void Console::warn(std::string_view message, std::string_view hint) { say(Style::yellow, "warning:", message, hint); }

void Console::complain(std::string_view message, std::string_view hint) { say(Style::red, "error:", message, hint); }

void Console::say(Style style, std::string_view label, std::string_view message, std::string_view hint) {
  err_ << program_ << ": ";
  err_.paint(style, label) << ' ' << message << '\n';
  if (!hint.empty()) err_ << "   = " << hint << '\n';
  err_.flush();
}

Exit Console::attempt(const std::function<Exit()>& work) {
  Exit exit = Exit::done;
  std::exception_ptr failure;
  try {
    exit = work();
  } catch (...) {
    failure = std::current_exception();
  }
  // Results that came before a failure go out before its message.
  const std::error_code written = out_.close();
  if (written == std::errc::broken_pipe) return Exit::pipe_closed;
  if (!written && !failure) return exit;
  if (written) complain("cannot write the output: " + written.message());
  exit = written ? Exit::refused : explain(failure);
  if (!owes_output_) return exit;
  err_ << "   = the transaction is committed all the same; `jertl facts` shows the store" << std::endl;
  return Exit::output_lost;
}

Exit Console::explain(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const UsageError& error) {
    complain(error.what(), error.hint());
    err_ << "   = `" << help_command_ << "` shows the usage, with examples" << std::endl;
    return Exit::refused;
  } catch (const Error& error) {
    report(error.diagnostics());
    return exit_for(error);
  } catch (const std::bad_alloc&) {
    complain("out of memory", "the process may use less than --max-memory allows, or than this work needs");
  } catch (const std::exception& error) {
    complain(error.what());
  }
  return Exit::rolled_back;
}

}  // namespace jertl::console
