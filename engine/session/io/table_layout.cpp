// Each kind as aligned columns, for people. To fit a width it wraps cells, and never cuts one short.
#include <fmt/core.h>

#include <algorithm>
#include <ostream>
#include <utility>

#include "engine/session/io/fact_grid.hpp"
#include "engine/session/io/shown_text.hpp"
#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/row_reader.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kMostTableColumns = 24;
/// Where the width has no bound, a longer cell is printed whole, but the others are not padded to match it.
constexpr std::size_t kWidestAlignedCell = 60;
constexpr std::size_t kNarrowestWrappedColumn = 12;
constexpr std::size_t kColumnGap = 2;

/// Whether a string without its quotes is still seen whole, and taken for nothing else.
bool reads_well_bare(std::string_view text) {
  if (text.empty() || text == "null" || text == "true" || text == "false" || store::trim_cell(text) != text)
    return false;
  if (text[0] == '"' || text[0] == '[' || text[0] == '{' || store::read_cell_number(text, '.')) return false;
  return std::ranges::none_of(text, [](unsigned char byte) { return byte < ' '; });
}

/// How much of a number stands from its decimal point or exponent on.
std::size_t fraction_width(const FactGrid::Cell& cell, const ShownText& shown) {
  return cell.value.is_number() ? shown.text.size() - std::min(shown.text.find_first_of(".eE"), shown.text.size()) : 0;
}

class AlignedLayout final : public FactLayout {
 public:
  explicit AlignedLayout(const PrintTarget& target)
      : FactLayout(target),
        grid_(target.pool),
        room_(static_cast<std::size_t>(std::max<std::streamsize>(target.out.width(0), 0))) {}

  void begin_kind(std::string_view name, std::size_t count) override {
    end();
    if (std::exchange(has_kinds_, true)) text() += '\n';
    text() += fmt::format("{} ({} {})\n", make_harmless(name).text, count, count == 1 ? "fact" : "facts");
  }

  void add(const PrintedFact& fact) override { grid_.add(fact); }

 private:
  struct Lane {
    std::size_t width = 0;
    bool is_numeric = true;
    std::size_t fraction = 0;  // the widest
  };
  using Line = std::vector<ShownText>;

  void end() override {
    if (grid_.rows() == 0) return;
    Line names;
    for (const std::string& name : grid_.arrange(kMostTableColumns)) names.push_back(make_harmless(name));
    grid_.sort_by_columns();
    measure(names);
    if (fit()) {
      append_table(names);
    } else {
      append_records(names);
    }
    grid_.clear();
  }

  void measure(const Line& names) {
    lanes_.assign(names.size(), {});
    std::vector<std::size_t> wholes(names.size());
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      const std::vector<FactGrid::Cell>& cells = grid_.row(row);
      for (std::size_t at = 0; at < cells.size(); ++at) {
        const store::Value value = cells[at].value;
        const ShownText shown = show(cells[at]);
        Lane& lane = lanes_[at];
        lane.width = std::max(lane.width, room_ > 0 ? shown.width : std::min(shown.width, kWidestAlignedCell));
        lane.is_numeric &= cells[at].tuple == nullptr && (value.is_number() || value.is_null() || value.is_none());
        lane.fraction = std::max(lane.fraction, fraction_width(cells[at], shown));
        wholes[at] = std::max(wholes[at], shown.width - fraction_width(cells[at], shown));
      }
    }
    for (std::size_t at = 0; at < lanes_.size(); ++at) {
      Lane& lane = lanes_[at];
      lane.width = std::max(names[at].width, lane.is_numeric ? wholes[at] + lane.fraction : lane.width);
    }
  }

  /// Narrows the widest columns of text. Gives false if that does not make enough room.
  bool fit() {
    if (room_ == 0) return true;
    std::size_t needed = kColumnGap * (lanes_.size() - 1);
    for (Lane& lane : lanes_) {
      if (!lane.is_numeric) lane.width = std::min(lane.width, std::max(room_, kNarrowestWrappedColumn));
      needed += lane.width;
    }
    for (; needed > room_; --needed) {
      Lane& widest =
          *std::ranges::max_element(lanes_, {}, [](const Lane& lane) { return lane.is_numeric ? 0 : lane.width; });
      if (widest.is_numeric || widest.width <= kNarrowestWrappedColumn) return false;
      --widest.width;
    }
    return true;
  }

  ShownText show(const FactGrid::Cell& cell) const {
    if (cell.value.is_string() && reads_well_bare(pool().text(cell.value)))
      return make_harmless(pool().text(cell.value));
    std::string json;
    if (cell.tuple != nullptr) append_json(json, *cell.tuple);
    if (!cell.value.is_none()) append_json(json, cell.value);
    return make_harmless(json);
  }

  void append_table(const Line& names) {
    append_row(names);
    Line line;
    for (const Lane& lane : lanes_) line.push_back({std::string(lane.width, '-'), lane.width});
    append_row(line);
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      const std::vector<FactGrid::Cell>& cells = grid_.row(row);
      for (std::size_t at = 0; at < cells.size(); ++at) {
        line[at] = show(cells[at]);
        // A number counts as if it had the widest fraction, so that the points line up.
        if (lanes_[at].is_numeric)
          line[at] = padded(line[at], lanes_[at].fraction - fraction_width(cells[at], line[at]));
      }
      append_row(line);
    }
  }

  static ShownText padded(const ShownText& shown, std::size_t spaces) {
    return {shown.text + std::string(spaces, ' '), shown.width + spaces};
  }

  /// For a table of too many columns: a line for each cell, and an empty one between facts.
  void append_records(const Line& names) {
    const std::size_t room = std::max(room_, kNarrowestWrappedColumn);
    const std::size_t labels = std::min(std::ranges::max(names, {}, &ShownText::width).width, room / 3);
    lanes_ = {{labels, false}, {room - labels - kColumnGap, false}};
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      if (row > 0) text() += '\n';
      const std::vector<FactGrid::Cell>& cells = grid_.row(row);
      for (std::size_t at = 0; at < cells.size(); ++at) {
        if (const ShownText shown = show(cells[at]); !shown.text.empty()) append_row({names[at], shown});
      }
    }
  }

  void append_row(const Line& cells) {
    std::vector<Line> columns;
    for (std::size_t at = 0; at < cells.size(); ++at) {
      columns.push_back(room_ > 0 ? wrap_text(cells[at], lanes_[at].width) : Line{cells[at]});
    }
    const std::size_t height =
        std::ranges::max_element(columns, {}, [](const Line& lines) { return lines.size(); })->size();
    for (std::size_t line = 0; line < height; ++line) {
      std::string shown;
      for (std::size_t at = 0; at < cells.size(); ++at) {
        const ShownText part = line < columns[at].size() ? std::move(columns[at][line]) : ShownText{};
        const std::string padding(lanes_[at].width - std::min(part.width, lanes_[at].width), ' ');
        shown.append(lanes_[at].is_numeric ? padding + part.text : part.text + padding).append(kColumnGap, ' ');
      }
      text().append(shown, 0, shown.find_last_not_of(' ') + 1) += '\n';
      write_when_full();
    }
  }

  FactGrid grid_;
  std::size_t room_;  // 0 for any width
  std::vector<Lane> lanes_;
  bool has_kinds_ = false;
};

}  // namespace

std::unique_ptr<FactLayout> make_table_layout(const PrintTarget& target) {
  return std::make_unique<AlignedLayout>(target);
}

}  // namespace jertl::engine
