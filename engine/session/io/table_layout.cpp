// Each kind as aligned columns, for people. Nothing in a fact can move the cursor or turn the line around.
#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>

#include "engine/session/io/fact_grid.hpp"
#include "store/formats/csv/cell_number.hpp"
#include "store/formats/csv/row_reader.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kMostTableColumns = 24;
/// A longer cell is printed whole, but the others are not padded to match it.
constexpr std::size_t kWidestAlignedCell = 60;
constexpr std::size_t kColumnGap = 2;

struct ShownCell {
  std::string text;
  std::size_t width = 0;  // on a terminal
};

bool disturbs_a_terminal(std::int32_t code_point) {
  const bool is_control = code_point < ' ' || (code_point >= 0x7F && code_point < 0xA0);
  const bool breaks_or_turns_the_line =
      (code_point >= 0x2028 && code_point <= 0x202E) || (code_point >= 0x2066 && code_point <= 0x2069);
  return is_control || breaks_or_turns_the_line;
}

ShownCell make_harmless(std::string_view text) {
  ShownCell shown;
  while (!text.empty()) {
    std::int32_t code_point = 0;
    const auto size =
        utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text), &code_point);
    const std::string_view character = text.substr(0, static_cast<std::size_t>(std::max<std::ptrdiff_t>(size, 1)));
    if (disturbs_a_terminal(code_point)) {
      const std::string escape = fmt::format("\\u{:04x}", code_point & 0xFFFF);
      shown.text += escape;
      shown.width += escape.size();
    } else {
      shown.text += character;
      shown.width += static_cast<std::size_t>(utf8proc_charwidth(code_point));
    }
    text.remove_prefix(character.size());
  }
  return shown;
}

/// Whether a string without its quotes is still seen whole, and taken for nothing else.
bool reads_well_bare(std::string_view text) {
  if (text.empty() || text == "null" || text == "true" || text == "false" || store::trim_cell(text) != text)
    return false;
  if (text[0] == '"' || text[0] == '[' || text[0] == '{' || store::read_cell_number(text, '.')) return false;
  return std::ranges::none_of(text, [](unsigned char byte) { return byte < ' '; });
}

class AlignedLayout final : public FactLayout {
 public:
  explicit AlignedLayout(const PrintTarget& target) : FactLayout(target), grid_(target.pool) {}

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
  };

  void end() override {
    if (grid_.rows() == 0) return;
    const std::vector<std::string> names = grid_.arrange(kMostTableColumns);
    measure(names);
    append_line([&](std::size_t at) { return make_harmless(names[at]); });
    append_line([&](std::size_t at) { return ShownCell{std::string(lanes_[at].width, '-'), lanes_[at].width}; });
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      const std::vector<FactGrid::Cell>& cells = grid_.row(row);
      append_line([&](std::size_t at) { return show(cells[at]); });
    }
    grid_.clear();
  }

  void measure(const std::vector<std::string>& names) {
    lanes_.clear();
    for (const std::string& name : names) lanes_.push_back({make_harmless(name).width});
    for (std::size_t row = 0; row < grid_.rows(); ++row) {
      const std::vector<FactGrid::Cell>& cells = grid_.row(row);
      for (std::size_t at = 0; at < cells.size(); ++at) {
        const store::Value value = cells[at].value;
        lanes_[at].width = std::max(lanes_[at].width, std::min(show(cells[at]).width, kWidestAlignedCell));
        lanes_[at].is_numeric &= cells[at].pair == nullptr && (value.is_number() || value.is_null() || value.is_none());
      }
    }
  }

  ShownCell show(const FactGrid::Cell& cell) const {
    if (cell.value.is_string() && reads_well_bare(pool().text(cell.value)))
      return make_harmless(pool().text(cell.value));
    std::string json;
    if (cell.pair != nullptr) append_json(json, *cell.pair);
    if (!cell.value.is_none()) append_json(json, cell.value);
    return make_harmless(json);
  }

  template <class CellAt>
  void append_line(CellAt cell_at) {
    std::size_t owed = 0;  // spaces that are written only if something follows them
    for (std::size_t at = 0; at < lanes_.size(); ++at) {
      const ShownCell cell = cell_at(at);
      const std::size_t padding = lanes_[at].width - std::min(cell.width, lanes_[at].width);
      if (lanes_[at].is_numeric) owed += padding;
      if (!cell.text.empty()) text().append(std::exchange(owed, 0), ' ') += cell.text;
      owed += kColumnGap + (lanes_[at].is_numeric ? 0 : padding);
    }
    text() += '\n';
    write_when_full();
  }

  FactGrid grid_;
  std::vector<Lane> lanes_;
  bool has_kinds_ = false;
};

}  // namespace

std::unique_ptr<FactLayout> make_table_layout(const PrintTarget& target) {
  return std::make_unique<AlignedLayout>(target);
}

}  // namespace jertl::engine
