// Reads the cells of a worksheet part, as ECMA-376 describes it.
#include "store/formats/xlsx/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <tuple>

#include "store/base/faults.hpp"
#include "store/formats/xlsx/cell_text.hpp"
#include "store/formats/xlsx/workbook.hpp"
#include "store/formats/xlsx/xml_reader.hpp"

namespace jertl::store {
namespace {

constexpr std::uint32_t kLetters = 26;
constexpr std::uint32_t kLastColumn = 16'384;
constexpr std::uint32_t kLastRow = 1 << 24;  // what LibreOffice allows; Excel stops at a sixteenth of it

std::optional<CellPlace> place_named(std::string_view name) {
  std::uint32_t column = 0;
  for (; !name.empty() && name[0] >= 'A' && name[0] <= 'Z' && column <= kLastColumn; name.remove_prefix(1))
    column = column * kLetters + static_cast<std::uint32_t>(name[0] - 'A' + 1);
  const std::optional<std::uint32_t> row = xml_count(name);
  return row && column != 0 ? std::optional(CellPlace{*row, column}) : std::nullopt;
}

class WorksheetHandler final : public XmlHandler {
 public:
  WorksheetHandler(const Workbook& workbook, const std::string& file, const Budget& budget, Sheet& sheet)
      : workbook_(workbook), file_(file), budget_(budget), sheet_(sheet) {}

  bool open(const XmlElement& element) override {
    if (element.name == "row") {
      place_ = {element.count("r").value_or(place_.row + 1), 0};
    } else if (element.name == "c" && element.parent == "row") {
      open_cell(element);
    } else if (element.name == "f") {
      has_formula_ = true;
    } else if (element.name == "mergeCell") {
      note_merge(element.attribute("ref"));
    }
    return element.name == "v" || holds_string_text(element);
  }

  void close(std::string_view name, std::string_view text) override {
    if (name == "v" || name == "t") content_ += text;
    if (name == "c" && std::exchange(in_cell_, false)) close_cell();
  }

 private:
  void open_cell(const XmlElement& element) {
    const std::string_view name = element.attribute("r");
    place_ = name.empty() ? CellPlace{place_.row, place_.column + 1} : place_named(name).value_or(CellPlace{});
    if (place_.row == 0 || place_.row > kLastRow || place_.column > kLastColumn) {
      throw InputFault("the workbook is damaged: a cell lies outside the rows and columns of a sheet", file_);
    }
    type_ = element.attribute("t");
    style_ = element.count("s").value_or(0);
    content_.clear();
    has_formula_ = false;
    in_cell_ = true;
  }

  void close_cell() {
    if (content_.empty()) {
      if (has_formula_ && type_ != "str") sheet_.uncalculated.push_back(place_);
    } else if (type_ == "s") {
      const std::size_t index = xml_count(content_).value_or(workbook_.strings.size());
      if (index >= workbook_.strings.size()) refuse("names a text that the workbook lacks");
      add(workbook_.strings[index], false);
    } else if (type_ == "b") {
      add(content_ == "0" || content_ == "false" ? "false" : "true", false);
    } else if (type_ == "d") {
      add(sheet_.keep(without_midnight(content_)), false);
    } else if (type_.empty() || type_ == "n") {
      const NumberStyle style = style_ < workbook_.styles.size() ? workbook_.styles[style_] : NumberStyle{};
      const std::optional<NumberText> number = number_text(content_, style, workbook_.counts_from_1904);
      if (!number) refuse("should hold a number");
      add(sheet_.keep(number->text), number->is_number);
    } else {
      add(sheet_.keep(unescape_cell_text(content_)), false);
    }
  }

  void add(std::string_view text, bool is_number) {
    if (text.empty()) return;
    std::vector<SheetCell>& cells = sheet_.cells;
    const auto order = [](CellPlace place) { return std::tuple(place.row, place.column); };
    if (!cells.empty() && order(place_) <= order(cells.back().place)) refuse("is out of order");
    // Cells share their texts here, but whoever reads them pays for each.
    text_size_ += text.size();
    if (text_size_ > budget_.max_memory())
      throw InputFault("the text of the sheet's cells is more than --max-memory", file_, place_.row);
    if (cells.size() == cells.capacity()) budget_.reserve(cells.size() * sizeof(SheetCell));
    cells.push_back({text, place_, is_number});
  }

  void note_merge(std::string_view range) {
    const std::size_t colon = range.find(':');
    if (colon == std::string_view::npos) return;
    const std::optional<CellPlace> first = place_named(range.substr(0, colon));
    const std::optional<CellPlace> last = place_named(range.substr(colon + 1));
    if (first && last && first->row <= last->row && first->column <= last->column)
      sheet_.merged.push_back({*first, *last});
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputFault(fmt::format("the workbook is damaged: cell {} {}", place_.name(), cause), file_, place_.row);
  }

  const Workbook& workbook_;
  const std::string& file_;
  const Budget& budget_;
  Sheet& sheet_;
  std::size_t text_size_ = 0;

  // The cell that is open, or was last.
  CellPlace place_;
  std::string type_;
  std::size_t style_ = 0;
  std::string content_;
  bool has_formula_ = false;
  bool in_cell_ = false;
};

}  // namespace

std::string CellPlace::name() const {
  std::string letters;
  for (std::uint32_t rest = column; rest > 0; rest = (rest - 1) / kLetters)
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % kLetters));
  return letters + std::to_string(row);
}

std::string_view Sheet::keep(std::string_view text) {
  constexpr std::size_t kBlockSize = std::size_t{1} << 16;
  if (blocks_.empty() || blocks_.back().size() + text.size() > blocks_.back().capacity())
    blocks_.emplace_back().reserve(std::max(kBlockSize, text.size()));
  const std::string_view block = blocks_.back().append(text);
  return block.substr(block.size() - text.size());
}

Sheet read_sheet(std::string_view bytes, const std::string& file, std::string_view name, const Budget& budget) try {
  require_workbook(bytes, file);
  const ZipArchive archive(bytes, file, budget);
  Sheet sheet;
  const Workbook workbook = open_workbook(archive, name, sheet);
  WorksheetHandler handler(workbook, file, budget, sheet);
  read_xml(archive, workbook.sheet_part, handler);
  return sheet;
} catch (...) {
  blame_input(file);
}

}  // namespace jertl::store
