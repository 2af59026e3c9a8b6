#include "lang/tables/review.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "lang/tables/row_space.hpp"

namespace jertl::lang {
namespace {

constexpr std::size_t kMostOfASort = 20;  // warnings

class TableReview {
 public:
  TableReview(const Table& table, std::string_view name, const std::vector<SourceFile>& files, Report& report)
      : table_(table), name_(name), files_(files), report_(report), space_(table) {}

  void find_overlaps() {
    for (std::size_t row = 0; row < table_.rows.size() && !report_.is_full(); ++row) {
      const std::optional<std::size_t> rival = has_guards(table_.rows[row]) ? std::nullopt : space_.earlier_rival(row);
      if (!rival) continue;
      Hints hints{fmt::format("the other is {}", quote(*rival)),
                  fmt::format("narrow one of them, or write `table {} first` to let the earlier win", name_)};
      const std::string both = fmt::format("two rows of `{}` fit {}", name_, example(row, *rival));
      if (surely_differ(table_.rows[row], table_.rows[*rival])) {
        report_.error(table_.rows[row].span, both + ", and their outputs differ", std::move(hints));
      } else if (warned_ < kMostOfASort) {
        warn(table_.rows[row].span, both + ", which is an error wherever their formulas differ", std::move(hints));
      }
    }
  }

  void find_hidden_rows() {
    for (std::size_t row = 0; row < table_.rows.size() && warned_ < kMostOfASort; ++row) {
      const std::optional<std::size_t> earlier = space_.earlier_holding(row);
      if (!earlier) continue;
      warn(table_.rows[row].span,
           fmt::format("this row of `{}` never decides: an earlier one takes all that it fits, such as {}", name_,
                       example(row, *earlier)),
           {fmt::format("it is hidden by {}", quote(*earlier)), "put the narrower row first, or remove it"});
    }
  }

  void find_holes() {
    warned_ = 0;
    const auto catches_all = [](const Table::Row& row) {
      return std::ranges::all_of(row.tests, &Table::Test::passes_anything);
    };
    if (std::ranges::any_of(table_.rows, catches_all)) return;
    for (std::size_t row = 0; row < table_.rows.size(); ++row) {
      const std::optional<RowSpace::Point> point = space_.common_point(row, row);
      for (std::size_t input = 0; point && input < point->size(); ++input) {
        if (!has_ranges(row, input)) continue;
        for (const Run& run : space_.runs(row, input)) {
          if (!space_.samples(input).is_wide(run) || run.first >= space_.samples(input).ordered()) continue;
          look_beyond(row, input, *point, run.last + 1, 1);
          look_beyond(row, input, *point, run.first - 1, -1);
        }
      }
    }
  }

 private:
  static bool surely_differ(const Table::Row& one, const Table::Row& other) {
    return !std::ranges::equal(one.outputs, other.outputs, [](const Table::Output& a, const Table::Output& b) {
      const auto* left = std::get_if<Literal>(&a.value.node);
      const auto* right = std::get_if<Literal>(&b.value.node);
      return left == nullptr || right == nullptr || signature_of(*left) == signature_of(*right);
    });
  }

  bool has_ranges(std::size_t row, std::size_t input) const {
    const Table::Test& test = table_.rows[row].tests[input];
    return !test.ranges.empty() && !test.negated && test.guards.empty();
  }

  /// `edge` is the sample next to a range of `row`, on the side of `direction`. If no row covers it, the search goes
  /// twice as far each time, to the nearest row that does.
  void look_beyond(std::size_t row, std::size_t input, RowSpace::Point point, std::int32_t edge,
                   std::int32_t direction) {
    const Samples& samples = space_.samples(input);
    if (warned_ >= kMostOfASort || edge < 0 || edge >= samples.ordered()) return;
    if (space_.find_along(point, input, {edge, edge}, [](std::size_t /*row*/) { return true; })) return;
    std::optional<std::pair<std::int32_t, std::size_t>> nearest;  // its distance, and the row
    bool is_range = false;
    for (std::int32_t reach = 1; !nearest && reach < 2 * samples.ordered(); reach *= 2) {
      const std::int32_t far = std::clamp(edge + direction * reach, 0, samples.ordered() - 1);
      space_.find_along(point, input, {std::min(edge, far), std::max(edge, far)}, [&](std::size_t other) {
        for (const Run& run : space_.runs(other, input)) {
          const std::pair found(direction > 0 ? run.first - edge : edge - run.last, other);
          if (found.first < 0 || (nearest && *nearest <= found)) continue;
          nearest = found;
          is_range = samples.is_wide(run) && run.first < samples.ordered() && has_ranges(other, input);
        }
        return false;
      });
    }
    if (!nearest || !is_range || nearest->second == row) return;
    const std::int32_t other_edge = edge + direction * (nearest->first - 1);
    point[input] = samples.typical({std::min(edge, other_edge), std::max(edge, other_edge)});
    if (!samples.is_unlikely(point[input])) warn_of_hole(row, nearest->second, input, point);
  }

  void warn_of_hole(std::size_t row, std::size_t other, std::size_t input, const RowSpace::Point& point) {
    const auto [earlier, later] = std::minmax(row, other);
    if (!bordering_.emplace(earlier, later).second || !holes_.insert(point).second) return;
    warn(
        table_.rows[later].tests[input].span,
        fmt::format("no row of `{}` fits {}, which lies between two ranges of `{}`", name_,
                    space_.json(point, row, other), table_.inputs[input].name),
        {fmt::format("the other range is in {}", quote(earlier)),
         "let the ranges meet, as `[0..18)` and `[18..65)` do; or add a row for the hole, whose outputs may be empty"});
  }

  void warn(Span span, std::string message, Hints hints) {
    if (++warned_ == kMostOfASort) hints.push_back(fmt::format("a table shows only {} of these at a time", warned_));
    report_.warn(span, std::move(message), std::move(hints));
  }

  std::string example(std::size_t row, std::size_t other) const {
    const std::optional<RowSpace::Point> point = space_.common_point(row, other);
    return point ? space_.json(*point, row, other) : "";
  }

  std::string quote(std::size_t row) const {
    const Span span = table_.rows[row].span;
    return fmt::format("{}:{}: {}", files_[span.file].name, position_of(files_[span.file], span.begin).line,
                       table_.rows[row].text());
  }

  const Table& table_;
  std::string_view name_;
  const std::vector<SourceFile>& files_;
  Report& report_;
  RowSpace space_;
  std::size_t warned_ = 0;
  // A hole is met from both of its sides, and from each row that borders it.
  std::set<std::pair<std::size_t, std::size_t>> bordering_;
  std::set<RowSpace::Point> holes_;
};

}  // namespace

// Where all the rows that fit are collected, overlaps and holes are the table's purpose.
void review_table(const Table& table, std::string_view name, const std::vector<SourceFile>& files, Report& report) {
  if (table.policy == Table::Policy::collect) return;
  TableReview review(table, name, files, report);
  if (table.policy == Table::Policy::unique) {
    review.find_overlaps();
  } else {
    review.find_hidden_rows();
  }
  review.find_holes();
}

}  // namespace jertl::lang
