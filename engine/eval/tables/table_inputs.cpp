// Reads a table's inputs from its argument. One of the wrong sort, or under a misspelt name, would fall through to the
// rows that pass anything, so neither goes unsaid.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "engine/eval/tables/decision_table.hpp"

namespace jertl::engine {
namespace {

/// Its letters and digits, in small letters.
std::string bare_spelling(std::string_view name) {
  std::string bare;
  for (const unsigned char letter : name) {
    if (letter >= 0x80 || std::isalnum(letter) != 0) bare += static_cast<char>(std::tolower(letter));
  }
  return bare;
}

/// Short names such as `age` and `page`, and numbered ones, are near each other on purpose.
bool is_misspelling(const std::string& wanted, const std::string& found) {
  constexpr std::size_t kShortName = 5;
  if (bare_spelling(wanted) == bare_spelling(found)) return true;
  if (wanted.size() <= kShortName || (wanted + found).find_first_of("0123456789") != std::string::npos) return false;
  // One typo only: `min_score` is not `max_score`.
  const auto [left, right] = std::mismatch(wanted.begin(), wanted.end(), found.begin(), found.end());
  const std::string_view a(left, wanted.end());
  const std::string_view b(right, found.end());
  const auto after = [](std::string_view text, std::size_t count) { return text.substr(std::min(count, text.size())); };
  const bool is_swap = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0] && after(a, 2) == after(b, 2);
  return is_swap || after(a, 1) == b || a == after(b, 1) || after(a, 1) == after(b, 1);
}

}  // namespace

void DecisionTable::note_missing(std::size_t input, std::size_t step, Value object) {
  const Pool& pool = runtime_.pool();
  if (std::exchange(lacking_[input], pool.shape_of(object)) == pool.shape_of(object)) return;
  const std::string& wanted = table_.inputs[input].path[step];
  for (const Value key : pool.keys(pool.shape_of(object))) {
    const std::string found(pool.text(key));
    const auto reads_it = [&](const lang::Table::Input& other) {
      return other.path.size() > step && other.path[step] == found;
    };
    if (!is_misspelling(wanted, found) || std::ranges::any_of(table_.inputs, reads_it)) continue;
    return runtime_.warn({lang::Severity::warning,
                          table_.inputs[input].span,
                          fmt::format(R"(the table `{}` is given no "{}", so that input is null)",
                                      module_.functions[function_].name, wanted),
                          {fmt::format(R"(its argument has "{}"; in facts, a name must be spelled exactly)", found)}});
  }
}

bool DecisionTable::read_inputs(Value argument, std::span<Value> inputs) {
  const char* name = module_.functions[function_].name.c_str();
  for (std::size_t at = 0; at < inputs.size(); ++at) {
    const lang::Table::Input& input = table_.inputs[at];
    Value value = argument;
    for (const KeyCache& key : paths_[at]) {
      if (value.is_null()) break;
      if (!value.is_object()) {
        runtime_.fail("the table `{}` reads `{}` from an object, not from {}", name, input.name.c_str(), value);
        return false;
      }
      const Value field = key.field(runtime_.pool(), value);
      if (field.is_none()) note_missing(at, static_cast<std::size_t>(&key - paths_[at].data()), value);
      value = field.is_none() ? Value::null() : field;
    }
    if (input.sort == lang::Table::Sort::numbers ? value.is_string()
                                                 : input.sort == lang::Table::Sort::text && value.is_number()) {
      runtime_.fail(value.is_string()
                        ? "the table `{}` tests `{}` as a number, but it is the text {}\n"
                          "`to_number` reads a number from text"
                        : "the table `{}` tests `{}` as text, but it is the number {}\n"
                          "`to_string` makes text of a number, and `--text COLUMN` loads a column as text",
                    name, input.name.c_str(), value);
      return false;
    }
    inputs[at] = value;
  }
  return true;
}

}  // namespace jertl::engine
