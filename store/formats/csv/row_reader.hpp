// Splits the text of a CSV or TSV file into rows of cells.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace jertl::store {

/// `text` without the spaces, tabs and no-break spaces around it.
std::string_view trim_cell(std::string_view text);

/// Quotes work as in RFC 4180. Padding is dropped, unless it is inside quotes. Between tabs, where most programs
/// quote nothing, a cell whose quotes do not enclose it is taken as it stands.
class RowReader {
 public:
  /// `text` has "\n" for its line endings, and starts on `line` of the file `name`. Both must outlive the reader.
  RowReader(std::string_view text, char separator, const std::string& name, std::size_t line)
      : text_(text), name_(name), next_line_(line), separator_(separator) {}

  /// Moves to the next row that is not empty, if there is one. Throws InputFault for a misplaced quote.
  bool next();

  /// They last until the next call. The empty cells that end the row are left out.
  const std::vector<std::string_view>& cells() const { return cells_; }
  /// The number of cells as written, with the empty ones at the end.
  std::size_t width() const { return width_; }
  std::size_t line() const { return line_; }
  /// The text from the start of the present row.
  std::string_view from_row() const { return text_.substr(row_start_); }
  /// Whether an empty row came just before this one.
  bool follows_gap() const { return follows_gap_; }

 private:
  void read_row();
  std::string_view read_cell();
  std::string_view read_quoted_cell(std::size_t opening, std::size_t closing);
  std::size_t cell_end(std::size_t from) const;
  std::size_t closing_quote(std::size_t opening) const;
  [[noreturn]] void refuse(const std::string& message, std::size_t line, std::size_t offset) const;

  std::string_view text_;
  const std::string& name_;
  std::size_t at_ = 0;
  std::size_t row_start_ = 0;
  std::size_t line_ = 0;
  std::size_t next_line_;
  std::size_t width_ = 0;
  char separator_;
  bool follows_gap_ = false;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unescaped_;  // the cells that are no piece of the text
};

}  // namespace jertl::store
