// Gathers lines into entries, each of which is one thing to do.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::cli {

struct Entry {
  std::string text;
  std::size_t line = 0;  ///< Its first, from 1.
};

/// An entry goes on while a bracket is open, and a declaration that its first line leaves unfinished goes on to an
/// empty line. A line that starts with a verb or a declaration ends either, so that one mistake spoils one entry.
class EntryReader {
 public:
  /// Gives the entries that this line ends.
  std::vector<Entry> take(std::string_view line);
  bool is_open() const { return !open_.text.empty(); }
  /// Ends the entry that is open.
  Entry close();

 private:
  Entry open_;
  std::size_t lines_ = 0;
  int depth_ = 0;
  bool awaits_empty_line_ = false;
};

}  // namespace jertl::cli
