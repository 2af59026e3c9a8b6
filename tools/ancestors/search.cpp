// Grades how well each person fits what the user typed.
#include "tools/ancestors/search.hpp"

#include <algorithm>
#include <cstdint>
#include <string>

#include "tools/ancestors/charsets.hpp"
#include "tools/console/usage.hpp"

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

}  // namespace

std::vector<std::size_t> search(std::span<const Person> people, std::string_view wanted) {
  std::string plain = folded(wanted);
  std::ranges::replace_if(
      plain, [](char c) { return c == '/' || c == '_'; }, ' ');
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

}  // namespace jertl::ancestors
