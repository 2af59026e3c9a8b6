// Standard output and standard error, as streams that report failure and keep users' text from driving a terminal.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <streambuf>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace jertl::console {

enum class Style : std::uint8_t { bold, dim, red, green, yellow, cyan };

/// The size of a terminal, in characters.
struct Screen {
  std::size_t columns = 80;
  std::size_t rows = 24;
};

/// Spells control characters other than line ends and tabs as `\u001b`, which inside a JSON string means the same.
std::string neutralised(std::string_view text);

/// A buffered stream on a file descriptor. Nothing is written at destruction: close() it.
class Channel : private std::streambuf, public std::ostream {
 public:
  enum class Purpose : std::uint8_t {
    results,   ///< Neutralised on a terminal only. A failed write throws.
    messages,  ///< Always neutralised, since logs end up on terminals too. A failed write is ignored.
  };

  Channel(int descriptor, Purpose purpose);

  bool is_terminal() const { return terminal_; }
  /// As it is now, if this is a terminal.
  std::optional<Screen> screen() const;
  /// Writes `text`, in that style if this is a terminal that wants colour.
  Channel& paint(Style style, std::string_view text);
  /// On a terminal, shows `text` on a line of its own until the next write or status.
  void show_status(std::string_view text);
  /// Writes what is buffered, and gives the cause of the first write that failed, if any did.
  std::error_code close();

 private:
  int overflow(int next) override;
  int sync() override;

  void drain(bool more_follows);
  void send(std::string_view bytes);

  int descriptor_;
  Purpose purpose_;
  bool terminal_;
  bool colour_;
  bool status_shown_ = false;
  std::error_code failure_;
  std::vector<char> buffer_;
};

}  // namespace jertl::console
