// What this room throws. The engine turns each into the public error of the same meaning.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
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
  enum class Limit : std::uint8_t { size, cancellation, time, memory };

  explicit LimitPassed(const std::string& message, Limit which = Limit::size)
      : std::runtime_error(message), limit(which) {}

  Limit limit;
};

constexpr const char* kOutOfMemory = "out of memory: the system refused more before --max-memory was reached";

/// For a catch block of a reader: rethrows, but makes a passed limit or a lack of memory a fault of the input.
[[noreturn]] inline void blame_input(const std::string& file, std::size_t line = 0) {
  try {
    throw;
  } catch (const LimitPassed& limit) {
    throw InputFault(limit.what(), file, line);
  } catch (const std::bad_alloc&) {
    throw InputFault(kOutOfMemory, file, line);
  }
}

}  // namespace jertl::store
