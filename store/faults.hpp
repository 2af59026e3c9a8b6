// What this room throws. The engine turns each into the public error of the same meaning.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

namespace jertl::store {

/// Data that cannot be read. The line and column count from 1, and are 0 when they do not apply.
struct InputFault : std::runtime_error {
  InputFault(const std::string& message, std::string in_file, std::size_t at_line = 0, std::size_t at_column = 0)
      : std::runtime_error(message), file(std::move(in_file)), line(at_line), column(at_column) {}

  std::string file;
  std::size_t line;
  std::size_t column;
};

/// The store cannot be opened, read or written.
struct StoreFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A limit was passed, or the work was cancelled. The message names the flag that raises the limit.
struct LimitPassed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace jertl::store
