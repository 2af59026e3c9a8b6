// Finds the ends of cells and undoes their quoting.
#include "store/formats/csv/row_reader.hpp"

#include <algorithm>
#include <utility>

#include "store/base/faults.hpp"
#include "store/formats/text/utf8.hpp"

namespace jertl::store {

std::string_view trim_cell(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  const auto is_blank = [](char byte) { return byte == ' ' || byte == '\t'; };
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

bool RowReader::next() {
  follows_gap_ = false;
  while (at_ < text_.size()) {
    read_row();
    if (!cells_.empty()) return true;
    follows_gap_ = true;
  }
  return false;
}

void RowReader::read_row() {
  row_start_ = at_;
  line_ = next_line_;
  cells_.clear();
  unescaped_.clear();
  do {
    cells_.push_back(read_cell());
  } while (at_ < text_.size() && text_[at_++] == separator_);
  ++next_line_;
  width_ = cells_.size();
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

std::size_t RowReader::cell_end(std::size_t from) const {
  while (from < text_.size() && text_[from] != separator_ && text_[from] != '\n') ++from;
  return from;
}

std::size_t RowReader::closing_quote(std::size_t opening) const {
  std::size_t closing = text_.find('"', opening + 1);
  while (closing != std::string_view::npos && text_.substr(closing).starts_with("\"\"")) {
    closing = text_.find('"', closing + 2);
  }
  return closing;
}

std::string_view RowReader::read_cell() {
  const std::size_t start = std::exchange(at_, cell_end(at_));
  const std::string_view cell = trim_cell(text_.substr(start, at_ - start));
  if (!cell.starts_with('"')) return cell;

  const auto opening = static_cast<std::size_t>(cell.data() - text_.data());
  const std::size_t closing = closing_quote(opening);
  const bool is_closed = closing != std::string_view::npos;
  if (is_closed && trim_cell(text_.substr(closing + 1, cell_end(closing) - closing - 1)).empty()) {
    return read_quoted_cell(opening, closing);
  }
  if (separator_ == '\t') return cell;
  refuse(is_closed ? "this quoted cell goes on after its closing quote; a quote inside one is written `\"\"`"
                   : "this quote is never closed",
         next_line_, opening);
}

std::string_view RowReader::read_quoted_cell(std::size_t opening, std::size_t closing) {
  const std::string_view cell = text_.substr(opening + 1, closing - opening - 1);
  at_ = cell_end(closing);
  next_line_ += static_cast<std::size_t>(std::ranges::count(cell, '\n'));
  if (cell.find('"') == std::string_view::npos) return cell;

  std::string& plain = unescaped_.emplace_back();
  for (std::size_t at = 0; at < cell.size(); at += cell[at] == '"' ? 2 : 1) plain += cell[at];
  return plain;
}

void RowReader::refuse(const std::string& message, std::size_t line, std::size_t offset) const {
  const std::string_view before = text_.substr(0, offset);
  throw InputFault(message, name_, line, count_code_points(before.substr(before.rfind('\n') + 1)) + 1);
}

}  // namespace jertl::store
