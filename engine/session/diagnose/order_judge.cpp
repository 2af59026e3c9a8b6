#include "engine/session/diagnose/order_judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "engine/eval/functions/date_text.hpp"
#include "store/formats/csv/cell_number.hpp"
#include "store/formats/text/spelling.hpp"

namespace jertl::engine::diagnose {
namespace {

using store::Spelling;

bool is_date(Spelling spelling) { return spelling == Spelling::iso_date || spelling == Spelling::other_date; }
bool has_unit(Spelling spelling) { return spelling == Spelling::amount || spelling == Spelling::percentage; }

/// Whether `first`, which comes first as text, spells a later instant than `second`, or the same on another clock.
bool instants_disagree(std::string_view first, std::string_view second) {
  if (first.size() == kIsoDateLength || second.size() == kIsoDateLength) return false;
  const std::optional<DateTime> one = read_iso_date(first);
  const std::optional<DateTime> other = read_iso_date(second);
  if (!one || !other) return false;
  constexpr std::chrono::days kBeyondAnyOffset{3};
  const std::chrono::days days = std::chrono::sys_days(other->date) - std::chrono::sys_days(one->date);
  if (days > kBeyondAnyOffset) return false;
  const auto gap = days + (other->time - other->offset) - (one->time - one->offset);
  return gap.count() < 0 || (gap.count() == 0 && one->offset != other->offset);
}

/// Codes of one length, such as postcodes, are in the right order as text.
bool numbers_disagree(std::string_view first, std::string_view second) {
  for (const char mark : {'.', ','}) {
    const std::optional<store::CellNumber> one = store::read_cell_number(first, mark);
    const std::optional<store::CellNumber> other = store::read_cell_number(second, mark);
    if (one && other) return one->floating > other->floating;
  }
  return false;
}

}  // namespace

void OrderJudge::compare(Value one, Value other, Span span) {
  if (!one.is_string() || !other.is_string() || one == other || warned_.contains(span)) return;
  const Pool& pool = evidence_.pool();
  if (pool.text(other) < pool.text(one)) std::swap(one, other);
  const std::string_view first = pool.text(one);
  const std::string_view second = pool.text(other);
  const auto [lower, higher] = std::minmax({store::spelling_of(first), store::spelling_of(second)});
  if (lower == Spelling::words || is_date(lower) != is_date(higher)) return;

  const auto say = [&](const char* what, const char* hint) {
    warn(span,
         fmt::format("{} comes before {} here, because they are compared as text, and not as {}", evidence_.spell(one),
                     evidence_.spell(other), what),
         hint);
  };
  if (higher == Spelling::other_date) {
    say("dates", R"(`parse_date(s, "%m/%d/%Y")`, with their format, gives ISO dates, which sort as they should)");
  } else if (higher == Spelling::iso_date) {
    if (instants_disagree(first, second)) say("instants", "compare `instant(t)`, which honours the offsets");
  } else if (has_unit(higher)) {
    say("numbers", R"(`to_number(replace(s, "[^-0-9.]", ""))` reads one that has a decimal point)");
  } else if ((minds_digits_ || higher != Spelling::digits) && numbers_disagree(first, second)) {
    say("numbers", "convert them with `to_number`");
  }
}

// Each value is set beside the least and the greatest, since only those can be the wrong answer.
void OrderJudge::choose(std::span<const Value> values, bool null_wins, Span span) {
  const auto is_null = [](Value value) { return value.is_null(); };
  const auto known = std::ranges::find_if_not(values, is_null);
  if (null_wins && known != values.end() && std::ranges::any_of(values, is_null)) {
    warn(span, fmt::format("a null beats {} here, because null is the least of all values", evidence_.spell(*known)),
         "leave the nulls out, as with `x<<@ != null>>` in the pattern");
  }
  const Pool& pool = evidence_.pool();
  Value least;
  Value greatest;
  for (const Value value : values) {
    if (!value.is_string() || store::spelling_of(pool.text(value)) == Spelling::words) continue;
    if (least.is_none()) least = greatest = value;
    compare(least, value, span);
    compare(greatest, value, span);
    if (pool.text(value) < pool.text(least)) least = value;
    if (pool.text(value) > pool.text(greatest)) greatest = value;
  }
}

void OrderJudge::warn(Span span, std::string message, std::string hint) {
  if (warned_.insert(span).second) evidence_.warn(span, std::move(message), std::move(hint));
}

}  // namespace jertl::engine::diagnose
