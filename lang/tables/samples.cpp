#include "lang/tables/samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "lang/tables/cell_text.hpp"

namespace jertl::lang {
namespace {

__extension__ using WideInteger = __int128;

/// What rounding to a double takes from a number.
WideInteger rounding_of(const Literal& number) {
  const auto rounded = [&] { return static_cast<WideInteger>(magnitude_of(number)); };
  if (const auto* integer = std::get_if<std::int64_t>(&number.value)) return *integer - rounded();
  const auto* large = std::get_if<std::uint64_t>(&number.value);
  return large != nullptr ? *large - rounded() : 0;
}

/// So many days after an ISO date; empty for other text.
std::string days_after(const std::string& date, int days) {
  constexpr std::size_t kDateLength = 10;
  if (date.size() != kDateLength || date[4] != '-' || !is_moment(date) || !is_digit_at(date, 8)) return "";
  const auto part = [&](std::size_t at) { return static_cast<unsigned>(std::stoi(date.substr(at))); };
  const std::chrono::year_month_day start{std::chrono::year(static_cast<int>(part(0))), std::chrono::month(part(5)),
                                          std::chrono::day(part(8))};
  if (!start.ok()) return "";
  const std::chrono::year_month_day end(std::chrono::sys_days(start) + std::chrono::days(days));
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(end.year()), static_cast<unsigned>(end.month()),
                     static_cast<unsigned>(end.day()));
}

/// Values that may lie between two, of which one may be missing. The plainest come first.
std::vector<Literal> guesses_between(const Literal* low, const Literal* high) {
  const Literal& known = low != nullptr ? *low : *high;
  if (const auto* text = std::get_if<std::string>(&known.value)) {
    if (low == nullptr) return {{days_after(*text, -1)}, {std::string()}};
    const std::string next_day = days_after(*text, 1);
    return {{next_day}, {*text + (next_day.empty() ? "a" : "T12:00")}, {*text + ' '}, {*text + '\0'}};
  }
  const double from = magnitude_of(known);
  if (low == nullptr) return {{std::ceil(from) - 1}, {from * 2}};
  if (high == nullptr) return {{std::floor(from) + 1}, {from * 2}};
  return {{std::floor(from) + 1}, {from / 2 + magnitude_of(*high) / 2}};
}

bool comes_before(const Literal& one, const Literal& other) { return std::is_lt(compare_values(one, other)); }

}  // namespace

Table::Sort sort_of(const Literal& literal) {
  if (std::holds_alternative<std::string>(literal.value)) return Table::Sort::text;
  const bool is_number = std::holds_alternative<double>(literal.value) ||
                         std::holds_alternative<std::int64_t>(literal.value) ||
                         std::holds_alternative<std::uint64_t>(literal.value);
  return is_number ? Table::Sort::numbers : Table::Sort::neither;
}

double magnitude_of(const Literal& number) {
  if (const auto* integer = std::get_if<std::int64_t>(&number.value)) return static_cast<double>(*integer);
  const auto* large = std::get_if<std::uint64_t>(&number.value);
  return large != nullptr ? static_cast<double>(*large) : std::get<double>(number.value);
}

std::partial_ordering compare_values(const Literal& one, const Literal& other) {
  if (const auto* text = std::get_if<std::string>(&one.value)) return *text <=> std::get<std::string>(other.value);
  const std::partial_ordering order = magnitude_of(one) <=> magnitude_of(other);
  return std::is_eq(order) ? rounding_of(one) <=> rounding_of(other) : order;
}

std::string quoted_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter >= 0 && letter < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(letter)) : std::string(1, letter);
  }
  return quoted + '"';
}

Samples::Samples(const Table& table, std::size_t input) {
  std::vector<const Literal*> named;
  bool has_ranges = false;
  bool has_truths = false;
  for (const Table::Row& row : table.rows) {
    for (const Literal& value : row.tests[input].values) {
      if (sort_of(value) != Table::Sort::neither) named.push_back(&value);
      has_truths = has_truths || std::holds_alternative<bool>(value.value);
    }
    for (const Table::Range& range : row.tests[input].ranges) {
      has_ranges = true;
      if (range.low) named.push_back(&range.low->value);
      if (range.high) named.push_back(&range.high->value);
    }
  }
  std::sort(named.begin(), named.end(), [](const Literal* a, const Literal* b) { return comes_before(*a, *b); });
  const Literal* previous = nullptr;
  for (const Literal* value : named) {
    if (previous != nullptr && !comes_before(*previous, *value)) continue;
    if (has_ranges) add_between(previous, value);
    samples_.push_back({*value, Origin::named});
    previous = value;
  }
  if (previous != nullptr) add_between(previous, nullptr);  // without ranges, it stands for all that no cell names
  ordered_ = size();
  if (has_truths) samples_.insert(samples_.end(), {{{false}, Origin::named}, {{true}, Origin::named}});
  if (samples_.empty()) samples_.push_back({{true}, Origin::between});
  samples_.push_back({{nullptr}, Origin::between});
}

void Samples::add_between(const Literal* low, const Literal* high) {
  for (Literal& guess : guesses_between(low, high)) {
    if ((low != nullptr && !comes_before(*low, guess)) || (high != nullptr && !comes_before(guess, *high))) continue;
    const auto* text = std::get_if<std::string>(&guess.value);
    const Origin origin = text != nullptr && text->ends_with("T12:00") ? Origin::unlikely : Origin::between;
    return samples_.push_back({std::move(guess), origin});
  }
}

std::int32_t Samples::find(const Literal& value) const {
  if (const auto* truth = std::get_if<bool>(&value.value)) return ordered_ + (*truth ? 1 : 0);
  if (sort_of(value) == Table::Sort::neither) return size() - 1;
  const auto is_less = [&](const Sample& sample) { return comes_before(sample.value, value); };
  return static_cast<std::int32_t>(std::partition_point(samples_.begin(), samples_.begin() + ordered_, is_less) -
                                   samples_.begin());
}

Runs Samples::runs_of(const Table::Test& test) const {
  if (test.passes_anything() || !test.guards.empty()) return {{0, size() - 1}};
  Runs parts;
  for (const Literal& value : test.values) parts.push_back({find(value), find(value)});
  for (const auto& [low, high] : test.ranges) {
    parts.push_back({low ? find(low->value) + (low->inclusive ? 0 : 1) : 0,
                     high ? find(high->value) - (high->inclusive ? 0 : 1) : ordered_ - 1});
  }
  std::sort(parts.begin(), parts.end());
  Runs passed;
  Runs others;
  std::int32_t next = 0;
  for (const Run& part : parts) {
    if (part.last < std::max(part.first, next)) continue;
    if (part.first > next) others.push_back({next, part.first - 1});
    if (part.first > next || passed.empty()) passed.push_back(part);
    passed.back().last = part.last;
    next = part.last + 1;
  }
  if (next < size()) others.push_back({next, size() - 1});
  return test.negated ? others : passed;
}

std::int32_t Samples::typical(Run run) const {
  return run.first < run.last && at(run.first).origin != Origin::named && at(run.first + 1).origin == Origin::named
             ? run.first + 1
             : run.first;
}

std::string Samples::json(std::int32_t sample) const {
  const auto spell = [](const auto& value) -> std::string {
    using Held = std::decay_t<decltype(value)>;
    if constexpr (std::is_arithmetic_v<Held>) return fmt::format("{}", value);
    if constexpr (std::is_same_v<Held, std::string>) return quoted_text(value);
    return "null";
  };
  return std::visit(spell, at(sample).value.value);
}

}  // namespace jertl::lang
