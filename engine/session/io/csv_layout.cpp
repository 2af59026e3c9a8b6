// One kind as CSV, in which no text can run as a formula.
#include <fmt/core.h>

#include "engine/bridge/translate.hpp"
#include "engine/session/io/fact_grid.hpp"
#include "store/formats/csv/row_reader.hpp"
#include "store/formats/csv/table_reader.hpp"

namespace jertl::engine {
namespace {

bool could_be_formula(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \n");
  return start != std::string_view::npos && std::string_view("=+-@\t\r").find(text[start]) != std::string_view::npos;
}

/// Any of the three separators gets quotes, since a spreadsheet may split at each.
void append_csv_text(std::string& out, std::string_view text) {
  const bool quoted = text.find_first_of("\",;\t\r\n") != std::string_view::npos || store::trim_cell(text) != text;
  if (quoted) out += '"';
  if (could_be_formula(text)) out += '\'';
  for (const char byte : text) {
    if (byte == '"') out += '"';
    out += byte;
  }
  if (quoted) out += '"';
}

class CsvLayout final : public FactLayout {
 public:
  explicit CsvLayout(const PrintTarget& target) : FactLayout(target), grid_(target.pool) {}

  void begin_kind(std::string_view name, std::size_t) override {
    if (kind_) {
      throw InputError({make_diagnostic(true,
                                        fmt::format("CSV holds one kind, but both {} and {} are to be printed",
                                                    store::quote_cell(*kind_), store::quote_cell(name)),
                                        {}, {"--show KIND picks one"})});
    }
    kind_ = name;
  }

  void add(const PrintedFact& fact) override { grid_.add(fact); }

 private:
  void end() override {
    if (grid_.rows() == 0) return;
    append_row(grid_.arrange(std::string::npos), [&](const std::string& name) { append_csv_text(text(), name); });
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      append_row(grid_.row(row), [&](const FactGrid::Cell& cell) { append_cell(cell); });
    }
  }

  template <class Item, class Append>
  void append_row(const std::vector<Item>& items, Append append) {
    const std::size_t start = text().size();
    for (const Item& item : items) {
      if (&item != items.data()) text() += ',';
      append(item);
    }
    text() += text().size() == start ? "\"\"\n" : "\n";
    write_when_full();
  }

  void append_cell(const FactGrid::Cell& cell) {
    nested_.clear();
    if (cell.tuple != nullptr) {
      append_json(nested_, *cell.tuple);
    } else if (cell.value.is_array() || cell.value.is_object()) {
      append_json(nested_, cell.value);
    } else if (cell.value.is_string()) {
      append_csv_text(text(), pool().text(cell.value));
    } else if (!cell.value.is_none() && !cell.value.is_null()) {
      append_json(text(), cell.value);
    }
    if (!nested_.empty()) append_csv_text(text(), nested_);
  }

  std::optional<std::string> kind_;
  FactGrid grid_;
  std::string nested_;
};

}  // namespace

std::unique_ptr<FactLayout> make_csv_layout(const PrintTarget& target) { return std::make_unique<CsvLayout>(target); }

}  // namespace jertl::engine
