// The VM must find the model's matches, in the model's order.
#include <catch2/catch.hpp>
#include <random>

#include "tests/engine/match/model.hpp"
#include "tests/engine/oneshot/answers.hpp"

namespace jertl::model {
namespace {

using Sort = Pattern::Sort;

std::string text_of(const Pattern& pattern) {
  std::string parts;
  for (std::size_t index = 0; index < pattern.parts.size(); ++index) {
    if (index > 0) parts += pattern.sort == Sort::either ? " | " : ", ";
    if (pattern.sort == Sort::dictionary) parts += '"' + pattern.keys[index] + "\": ";
    parts += text_of(pattern.parts[index]);
  }
  switch (pattern.sort) {
    case Sort::literal: return to_json(pattern.literal);
    case Sort::variable: return pattern.name;
    case Sort::splat: return '*' + pattern.name;
    case Sort::list: return '[' + parts + ']';
    case Sort::dictionary: return '{' + parts + (parts.empty() ? "**" : ", **") + pattern.name + '}';
    case Sort::unequal: return "<<@ != " + pattern.name + ">>";
    case Sort::named: return pattern.name + "<<" + parts + ">>";
    case Sort::either: break;
  }
  return parts;
}

/// Few names, keys and numbers, so that variables recur and attempts get far before they fail.
class Inventor {
 public:
  explicit Inventor(unsigned seed) : dice_(seed) {}

  Pattern list(int depth) {
    Pattern list{Sort::list};
    for (int count = roll(depth > 1 ? 8 : 5); count > 0; --count) {
      list.parts.push_back(roll(2) == 0 ? Pattern{Sort::splat, name("_____stx")} : pattern(depth - 1));
    }
    return list;
  }

  /// A value of about the pattern's form.
  value value_near(const Pattern& pattern) {
    if (roll(12) == 0) return stray();
    if (pattern.sort == Sort::named || pattern.sort == Sort::either) return value_near(pick(pattern.parts));
    if (pattern.sort == Sort::literal) return pattern.literal;
    if (pattern.sort == Sort::dictionary) return object_near(pattern);
    if (pattern.sort != Sort::list) return stray();
    array elements;
    for (const Pattern& part : pattern.parts) {
      if (part.sort != Sort::splat) elements.push_back(value_near(part));
      for (int count = part.sort == Sort::splat ? roll(3) : 0; count > 0; --count) {
        elements.push_back(value_near(pick(pattern.parts)));
      }
    }
    return elements;
  }

 private:
  int roll(int sides) { return static_cast<int>(dice_() % static_cast<unsigned>(sides)); }

  template <class Choices>
  const typename Choices::value_type& pick(const Choices& choices) {
    return choices[dice_() % choices.size()];
  }

  std::string name(std::string_view letters) {
    const char letter = pick(letters);
    if (letter != '_') bound_ += letter;
    return {letter};
  }

  value stray() {
    if (roll(5) != 0) return roll(2);
    return array(static_cast<std::size_t>(roll(2)), roll(2));
  }

  object object_near(const Pattern& pattern) {
    object members;
    if (roll(2) == 0) members["c"] = roll(2);
    for (std::size_t at = 0; at < pattern.keys.size(); ++at) members[pattern.keys[at]] = value_near(pattern.parts[at]);
    return members;
  }

  Pattern dictionary(int depth) {
    Pattern dictionary{Sort::dictionary};
    for (const char* key : {"a", "b"}) {
      if (roll(3) == 0) continue;
      dictionary.keys.emplace_back(key);
      dictionary.parts.push_back(pattern(depth - 1));
    }
    dictionary.name = name("__r");
    return dictionary;
  }

  /// Both branches hold the same pattern, so they bind the same names.
  Pattern either(int depth) {
    const Pattern inner = list(depth);
    const Pattern skip{Sort::splat, "_"};
    Pattern wider = inner;
    wider.parts.insert(roll(2) == 0 ? wider.parts.begin() : wider.parts.end(), skip);
    return {.sort = Sort::either, .parts = {inner, wider, {.sort = Sort::list, .parts = {skip, inner, skip}}}};
  }

  Pattern pattern(int depth) {
    const int choice = roll(depth > 0 ? 11 : 6);
    if (choice < 3) return {Sort::variable, name("_xys")};
    if (choice == 3 && !bound_.empty()) return {Sort::unequal, {pick(bound_)}};
    if (choice < 6) return {.sort = Sort::literal, .literal = roll(2)};
    if (choice == 6) return list(depth);
    if (choice == 7) return either(depth);
    if (choice == 8) return {.sort = Sort::named, .name = name("yz"), .parts = {list(depth)}};
    return dictionary(depth);
  }

  std::mt19937 dice_;
  std::string bound_;
};

array matches_by_model(const Pattern& pattern, const value& subject) {
  array all;
  match(pattern, subject, {}, [&](const object& bindings) { all.push_back(bindings); });
  return all;
}

array matches_by_vm(const Matcher& matcher, const value& subject) {
  array all;
  for (const Match& found : matcher.match_all(subject)) all.push_back(found.bindings());
  return all;
}

}  // namespace

TEST_CASE("The VM agrees with a plain backtracking matcher on random patterns") {
  std::size_t ambiguous = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    Inventor inventor(seed);
    const Pattern pattern = inventor.list(2);
    const Matcher matcher(text_of(pattern));
    for (int round = 0; round < 6; ++round) {
      const value subject = inventor.value_near(pattern);
      const array expected = matches_by_model(pattern, subject);
      ambiguous += expected.size() > 1 ? 1 : 0;
      CAPTURE(seed, text_of(pattern), subject);
      REQUIRE((matches_by_vm(matcher, subject) == expected));
    }
  }
  CHECK(ambiguous > 500);
}

}  // namespace jertl::model
