#include "engine/worker/log_table.hpp"

#include <fmt/core.h>

#include <sstream>

#include "store/base/faults.hpp"

namespace jertl::engine {
namespace {

constexpr std::string_view kBookmarkKey = "bookmark";
constexpr std::string_view kAnswersKey = "answers";

void require_readable(bool readable) {
  if (!readable) throw store::StoreFault("the store is damaged: its record of the log cannot be read");
}

}  // namespace

std::optional<std::string_view> LogTable::find(std::string_view key) const {
  const RowId row = kind_.rows.find(memory_.pool().string(key));
  if (row == kNoRow) return std::nullopt;
  require_readable(kind_.rows[row].value.is_string());
  return memory_.pool().text(kind_.rows[row].value);
}

void LogTable::put(std::string_view key, std::string_view text) {
  const Row entry{.value = memory_.pool().string(text), .key = memory_.pool().string(key)};
  const RowId old = kind_.rows.find(entry.key);
  if (old != kNoRow && kind_.rows[old].value == entry.value) return;
  FactTable& rows = memory_.change(kind_).rows;
  if (old != kNoRow) rows.set_present(old, false);
  rows.insert(entry);
}

std::optional<tooling::Bookmark> LogTable::bookmark() const {
  const auto text = find(kBookmarkKey);
  if (!text) return std::nullopt;
  tooling::Bookmark mark;
  std::istringstream fields{std::string(*text)};
  fields >> mark.subject >> mark.position >> mark.last_number >> mark.last_time >> mark.answers_after;
  require_readable(!fields.fail());
  fields >> mark.position_time;  // the first release did not write it
  return mark;
}

std::vector<tooling::Answer> LogTable::answers() const {
  std::vector<tooling::Answer> answers;
  std::istringstream lines{std::string(find(kAnswersKey).value_or(""))};
  for (tooling::Answer answer{}; lines.peek() != EOF; answers.push_back(answer)) {
    std::getline(lines >> answer.number >> answer.time >> std::ws, answer.text);
    require_readable(!lines.fail());
  }
  return answers;
}

void LogTable::write(const tooling::Bookmark& bookmark, std::span<const tooling::Answer> answers) {
  put(kBookmarkKey, fmt::format("{} {} {} {} {} {}", bookmark.subject, bookmark.position, bookmark.last_number,
                                bookmark.last_time, bookmark.answers_after, bookmark.position_time));
  std::string lines;
  for (const tooling::Answer& answer : answers)
    lines += fmt::format("{} {} {}\n", answer.number, answer.time, answer.text);
  put(kAnswersKey, lines);
}

}  // namespace jertl::engine
