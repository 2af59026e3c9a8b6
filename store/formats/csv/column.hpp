// One column of a table: it sees all its cells, settles on their type, and then converts them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "store/formats/csv/table_reader.hpp"

namespace jertl::store {

class Column {
 public:
  /// `settings` must outlive the column.
  Column(std::string name, const TableSettings& settings, char separator);

  const std::string& name() const { return name_; }
  /// Whether every cell so far was null.
  bool is_blank() const { return filled_ == 0; }

  /// `is_number` says that a workbook holds the cell as a number.
  void observe(std::string_view cell, std::size_t line, bool is_number = false);
  /// Whether the cells can hardly be anything but numbers with a decimal comma.
  bool shows_decimal_commas() const { return readings_[1].is_evident && readings_[1].misfits.count == 0; }
  /// Call it once, between the last observe() and the first convert(). `among_decimal_commas` is whether any column of
  /// the table shows them.
  void settle(bool among_decimal_commas, std::vector<TableWarning>& warnings);
  Value convert(std::string_view cell, Pool& pool, bool is_number = false) const;

 private:
  enum class Content : std::uint8_t { text, booleans, integers, floats };

  /// How many cells of some sort there are, and the first of them.
  struct Tally {
    std::size_t count = 0;
    std::size_t line = 0;
    std::string cell;

    void add(std::string_view text, std::size_t at_line) {
      if (count++ != 0) return;
      line = at_line;
      cell = text;
    }
  };

  /// The column as it looks with one of the two decimal marks.
  struct Reading {
    char mark;
    bool has_float = false;
    bool has_fraction = false;  // a float that is not exactly an integer
    bool is_evident = false;    // some cell can hardly mean anything else
    Tally unlike_json;          // numbers with groups or a decimal comma
    Tally too_long;             // integers that a float cannot hold
    Tally misfits;              // cells that are no numbers
  };

  bool is_null(std::string_view trimmed) const;
  bool note_reading(Reading& reading, std::string_view cell, std::size_t line, bool is_number) const;
  bool settle_numbers(bool among_decimal_commas, std::vector<TableWarning>& warnings);
  void settle_plain_numbers(bool among_decimal_commas, std::vector<TableWarning>& warnings);
  void accept(const Reading& reading, std::vector<TableWarning>& warnings);
  void warn_of_strays(std::vector<TableWarning>& warnings) const;
  std::string text_hint() const;

  std::string name_;
  const TableSettings* settings_;
  char separator_;
  Type held_ = Type::null;  // by the kind, in this field
  bool stays_text_;

  std::size_t filled_ = 0;
  std::size_t placeholders_ = 0;  // such as N/A
  std::array<Reading, 2> readings_{Reading{'.'}, Reading{','}};
  Tally not_boolean_;
  Tally not_numeric_;  // in either reading, and no code such as 007
  std::size_t numeric_ = 0;

  Content content_ = Content::text;
  char mark_ = '.';
};

}  // namespace jertl::store
