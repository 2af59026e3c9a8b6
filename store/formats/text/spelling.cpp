#include "store/formats/text/spelling.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace jertl::store {
namespace {

constexpr std::size_t kLongestSpelled = 48;
constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLatinLetters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The longest start of `text` that is made of `members`, which it takes off.
std::string_view take_run(std::string_view& text, std::string_view members) {
  const std::string_view run = text.substr(0, text.find_first_not_of(members));
  text.remove_prefix(run.size());
  return run;
}

bool is_month_name(std::string_view word) {
  constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
  return word.size() >= 3 && std::ranges::any_of(kMonths, [&](std::string_view month) {
           return std::ranges::equal(word, month.substr(0, word.size()), {}, [](char byte) { return byte | ' '; });
         });
}

bool is_year_sized(std::string_view digits) { return digits.size() == 2 || digits.size() == 4; }

/// Three numbers with one mark between them. With points and a short year they may as well be a version.
Spelling spelling_of_numeric_date(std::string_view text) {
  const std::size_t first = take_run(text, kDigits).size();
  const std::string_view mark = take_run(text, "/-.");
  const std::size_t second = take_run(text, kDigits).size();
  if (first == 0 || mark.size() != 1 || second == 0 || second > 2 || take_run(text, "/-.") != mark)
    return Spelling::words;
  const std::size_t third = take_run(text, kDigits).size();
  if (third == 0 || (!text.empty() && text[0] != ' ' && text[0] != 'T' && text[0] != ',')) return Spelling::words;
  if (first == 4 && second == 2 && third == 2 && mark == "-") return Spelling::iso_date;
  const bool is_date =
      first == 4 ? third <= 2 && mark != "." : first <= 2 && (third == 4 || (third == 2 && mark == "/"));
  return is_date ? Spelling::other_date : Spelling::words;
}

/// A month's name and a year, with perhaps a day on either side of the name, and a weekday before them.
bool is_date_in_words(std::string_view text) {
  constexpr std::string_view kBetween = " -/.,";
  std::string_view after_weekday = text;
  if (const std::string_view word = take_run(after_weekday, kLatinLetters);
      after_weekday.starts_with(", ") && (word.size() == 3 || word.ends_with("day")))
    text = after_weekday.substr(2);
  const std::string_view day = take_run(text, kDigits);
  take_run(text, kBetween);
  if (day.size() > 2 || !is_month_name(take_run(text, kLatinLetters)) || take_run(text, kBetween).empty()) return false;
  const std::string_view next = take_run(text, kDigits);
  if (!day.empty()) return is_year_sized(next);
  take_run(text, kBetween);
  return next.size() == 4 || (!next.empty() && is_year_sized(take_run(text, kDigits)));
}

/// Takes one of `words` off either end of `text`.
bool strip_any(std::string_view& text, std::span<const std::string_view> words) {
  for (const std::string_view word : words) {
    if (text.starts_with(word)) {
      text.remove_prefix(word.size());
    } else if (text.ends_with(word)) {
      text.remove_suffix(word.size());
    } else {
      continue;
    }
    return true;
  }
  return false;
}

Spelling spelling_of_number(std::string_view text) {
  constexpr auto kPadding = std::to_array<std::string_view>({" ", "\u00A0", "\u202F", "-", "\u2212", "(", ")"});
  constexpr auto kCurrencies = std::to_array<std::string_view>(
      {"US$", "R$", "A$",  "C$",  "$",   "€",   "£",   "¥",   "₹",   "₩",   "₽", "₺",  "₪",
       "zł",  "kr", "USD", "EUR", "GBP", "CHF", "JPY", "CAD", "AUD", "CNY", "INR", "SEK"});
  const auto strip_padding = [&] {
    while (strip_any(text, kPadding)) {
    }
  };
  Spelling unit = text.ends_with('%') ? Spelling::percentage : Spelling::numeral;
  if (unit == Spelling::percentage) text.remove_suffix(1);
  strip_padding();
  if (unit == Spelling::numeral && strip_any(text, kCurrencies)) unit = Spelling::amount;
  strip_padding();
  if (text.empty() || kDigits.find(text.back()) == std::string_view::npos) return Spelling::words;
  if (text.find_first_not_of("0123456789.,' \xC2\xA0\xE2\x80\xAF") != std::string_view::npos) return Spelling::words;
  if (unit != Spelling::numeral) return unit;
  if (text.find_first_not_of(kDigits) == std::string_view::npos) return Spelling::digits;
  // Of a number's marks, all but the last stand before three digits. Versions and addresses have others.
  take_run(text, kDigits);
  while (true) {
    const std::string_view mark = take_run(text, ".,' \xC2\xA0\xE2\x80\xAF");
    const std::size_t digits = take_run(text, kDigits).size();
    if (text.empty()) return digits == 3 || mark == "." || mark == "," ? unit : Spelling::words;
    if (digits != 3) return Spelling::words;
  }
}

}  // namespace

Spelling spelling_of(std::string_view text) {
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  if (text.size() > kLongestSpelled || std::ranges::none_of(text, is_digit)) return Spelling::words;
  if (const Spelling date = spelling_of_numeric_date(text); date != Spelling::words) return date;
  return is_date_in_words(text) ? Spelling::other_date : spelling_of_number(text);
}

}  // namespace jertl::store
