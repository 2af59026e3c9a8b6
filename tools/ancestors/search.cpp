// Grades how well each person fits what the user typed.
#include "tools/ancestors/search.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "tools/ancestors/charsets.hpp"
#include "tools/console/usage.hpp"
#include "tools/console/wording.hpp"

namespace jertl::ancestors {
namespace {

enum class Fit : std::uint8_t { none, parts_of_words, words, name, id };

Fit fit_of(const Person& person, std::string_view wanted, const std::vector<std::string_view>& words) {
  if (wanted == person.id || wanted == '@' + person.id + '@') return Fit::id;
  if (words.empty()) return Fit::none;
  const std::string name = folded(person.name);
  if (words.size() > 1 && console::split(name, ' ') == words) return Fit::name;
  const std::string text = ' ' + name + ' ' + folded(person.title) + ' ';
  const auto holds = [&](std::string_view part) { return text.find(part) != std::string::npos; };
  if (std::ranges::all_of(words, [&](std::string_view word) { return holds(' ' + std::string(word) + ' '); }))
    return Fit::words;
  return std::ranges::all_of(words, holds) ? Fit::parts_of_words : Fit::none;
}

std::string plain_name(std::string_view name) {
  std::string plain = folded(name);
  std::ranges::replace_if(
      plain, [](char c) { return c == '/' || c == '_'; }, ' ');
  return plain;
}

/// The edits that make each of `words` a word of the name or title, if none needs more than one for three letters.
std::optional<std::size_t> edits_to(const Person& person, const std::vector<std::string_view>& words) {
  const std::string text = plain_name(person.name + ' ' + person.title);
  std::size_t edits = 0;
  for (const std::string_view word : words) {
    const std::size_t too_many = word.size() / 3 + 1;
    std::size_t fewest = too_many;
    for (const std::string_view own : console::split(text, ' '))
      fewest = std::min(fewest, console::edits_between(word, own));
    if (fewest == too_many) return std::nullopt;
    edits += fewest;
  }
  return edits;
}

}  // namespace

std::vector<std::size_t> search(std::span<const Person> people, std::string_view wanted) {
  const std::string plain = plain_name(wanted);
  const std::vector<std::string_view> words = console::split(plain, ' ');
  std::vector<std::size_t> hits;
  Fit best = Fit::parts_of_words;
  for (std::size_t i = 0; i < people.size(); ++i) {
    const Fit fit = fit_of(people[i], wanted, words);
    if (fit > best) hits.clear();
    best = std::max(best, fit);
    if (fit == best) hits.push_back(i);
  }
  return hits;
}

std::vector<std::size_t> search_nearest(std::span<const Person> people, std::string_view wanted) {
  const std::string plain = plain_name(wanted);
  const std::vector<std::string_view> words = console::split(plain, ' ');
  std::vector<std::pair<std::size_t, std::size_t>> graded;
  for (std::size_t i = 0; i < people.size() && !words.empty(); ++i) {
    if (const auto edits = edits_to(people[i], words)) graded.emplace_back(*edits, i);
  }
  std::ranges::sort(graded);
  std::vector<std::size_t> nearest;
  for (const auto& [edits, person] : graded) nearest.push_back(person);
  return nearest;
}

}  // namespace jertl::ancestors
