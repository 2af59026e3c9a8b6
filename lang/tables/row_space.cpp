#include "lang/tables/row_space.hpp"

#include <algorithm>
#include <limits>
#include <unordered_map>

namespace jertl::lang {
namespace {

constexpr std::int32_t kPastAll = std::numeric_limits<std::int32_t>::max();
constexpr Run kAnywhere{0, kPastAll};

/// The first of `runs` that does not end before `sample`.
Runs::const_iterator run_reaching(const Runs& runs, std::int32_t sample) {
  return std::partition_point(runs.begin(), runs.end(), [&](const Run& run) { return run.last < sample; });
}

std::optional<Run> first_common_run(const Runs& one, const Runs& other) {
  for (const Run& run : one) {
    const auto found = run_reaching(other, run.first);
    if (found != other.end() && found->first <= run.last)
      return Run{std::max(run.first, found->first), std::min(run.last, found->last)};
  }
  return std::nullopt;
}

bool holds_runs(const Runs& outer, const Runs& inner) {
  return std::ranges::all_of(inner, [&](const Run& run) {
    const auto found = run_reaching(outer, run.last);
    return found != outer.end() && found->first <= run.first;
  });
}

}  // namespace

bool has_guards(const Table::Row& row) {
  return std::ranges::any_of(row.tests, [](const Table::Test& test) { return !test.guards.empty(); });
}

RowSpace::RowSpace(const Table& table) : table_(table), tree_(table.inputs.size() + 2, table.inputs.size()) {
  for (std::size_t input = 0; input < table.inputs.size(); ++input) samples_.emplace_back(table, input);
  std::unordered_map<std::string, std::int32_t> outcomes;
  for (std::size_t at = 0; at < table.rows.size(); ++at) {
    const Table::Row& row = table.rows[at];
    for (std::size_t input = 0; input < samples_.size(); ++input) {
      runs_.push_back(samples_[input].runs_of(row.tests[input]));
    }
    std::string written;
    for (const Table::Output& output : row.outputs) {
      const auto* literal = std::get_if<Literal>(&output.value.node);
      written.append(literal != nullptr ? signature_of(*literal) : output.text).push_back('\0');
    }
    outcomes_.push_back(outcomes.emplace(std::move(written), outcomes.size()).first->second);
    const std::int32_t place = has_guards(row) ? kPastAll : static_cast<std::int32_t>(at);
    for (BoxTree::Box& box : boxes_of(at)) {
      box.insert(box.end(), {{place, place}, {outcomes_.back(), outcomes_.back()}});
      tree_.add(box, at);
    }
  }
  tree_.finish();
}

// Lists in several columns multiply. Past a few boxes, the shorter lists are each taken as one run from end to end.
std::vector<BoxTree::Box> RowSpace::boxes_of(std::size_t row) const {
  constexpr std::size_t kFewBoxes = 32;
  const std::span<const Runs> cells = std::span(runs_).subspan(row * samples_.size(), samples_.size());
  if (std::ranges::any_of(cells, &Runs::empty)) return {};
  const Runs& longest = *std::ranges::max_element(cells, {}, &Runs::size);
  std::size_t count = longest.size();
  std::vector<BoxTree::Box> boxes(1);
  for (const Runs& cell : cells) {
    const bool splits = &cell == &longest || count * cell.size() <= kFewBoxes;
    if (splits && &cell != &longest) count *= cell.size();
    const std::size_t before = boxes.size();
    for (std::size_t copy = before; splits && copy < before * cell.size(); ++copy)
      boxes.push_back(boxes[copy % before]);
    for (std::size_t at = 0; at < boxes.size(); ++at) {
      boxes[at].push_back(splits ? cell[at / before] : Run{cell.front().first, cell.back().last});
    }
  }
  return boxes;
}

std::optional<RowSpace::Point> RowSpace::common_point(std::size_t row, std::size_t other) const {
  Point point;
  for (std::size_t input = 0; input < samples_.size(); ++input) {
    const std::optional<Run> run = first_common_run(runs(row, input), runs(other, input));
    if (!run) return std::nullopt;
    point.push_back(samples_[input].typical(*run));
  }
  return point;
}

std::optional<std::size_t> RowSpace::earlier_holding(std::size_t row) const {
  BoxTree::Box box;
  for (std::size_t input = 0; input < samples_.size(); ++input) {
    if (runs(row, input).empty()) return std::nullopt;
    box.push_back(runs(row, input).front());
  }
  box.insert(box.end(), {{static_cast<std::int32_t>(row) - 1, 0}, {kPastAll, 0}});
  std::optional<std::size_t> found;
  tree_.find_holding(box, [&](std::size_t other) {
    for (std::size_t input = 0; input < samples_.size(); ++input) {
      if (!holds_runs(runs(other, input), runs(row, input))) return false;
    }
    found = other;
    return true;
  });
  return found;
}

std::optional<std::size_t> RowSpace::earlier_rival(std::size_t row) const {
  std::optional<std::size_t> found;
  const BoxTree::Accept overlaps = [&](std::size_t other) {
    if (common_point(row, other)) found = other;
    return found.has_value();
  };
  for (BoxTree::Box& box : boxes_of(row)) {
    box.insert(box.end(), {{0, static_cast<std::int32_t>(row) - 1}, {0, outcomes_[row] - 1}});
    if (tree_.find_meeting(box, overlaps)) break;
    box.back() = {outcomes_[row] + 1, kPastAll};
    if (tree_.find_meeting(box, overlaps)) break;
  }
  return found;
}

bool RowSpace::find_along(const Point& point, std::size_t input, Run reach, const BoxTree::Accept& accept) const {
  BoxTree::Box box;
  for (const std::int32_t sample : point) box.push_back({sample, sample});
  box[input] = reach;
  box.insert(box.end(), {kAnywhere, kAnywhere});
  return tree_.find_meeting(box, [&](std::size_t row) {
    for (std::size_t at = 0; at < point.size(); ++at) {
      if (!first_common_run({box[at]}, runs(row, at))) return false;
    }
    return accept(row);
  });
}

std::string RowSpace::json(const Point& point, std::size_t row, std::size_t other) const {
  std::vector<std::size_t> shown;
  for (std::size_t input = 0; input < point.size(); ++input) {
    if (!table_.rows[row].tests[input].passes_anything() || !table_.rows[other].tests[input].passes_anything())
      shown.push_back(input);
  }
  // The paths that start alike are brought together, where the first of them stands.
  const std::function<std::string(std::vector<std::size_t>, std::size_t)> object = [&](auto inputs, std::size_t depth) {
    std::string text;
    while (!inputs.empty()) {
      const std::vector<std::string>& path = table_.inputs[inputs.front()].path;
      const std::string value = samples_[inputs.front()].json(point[inputs.front()]);
      std::vector<std::size_t> inside;
      std::erase_if(inputs, [&](std::size_t input) {
        const std::vector<std::string>& its = table_.inputs[input].path;
        if (its[depth] == path[depth] && its.size() > depth + 1) inside.push_back(input);
        return its[depth] == path[depth];
      });
      text += (text.empty() ? "" : ", ") + quoted_text(path[depth]) + ": ";
      text += inside.empty() ? value : object(inside, depth + 1);
    }
    return '{' + text + '}';
  };
  return object(shown, 0);
}

}  // namespace jertl::lang
