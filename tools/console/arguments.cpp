// Checks parsed words against a usage table, and hands them out.
#include "tools/console/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "tools/console/parser.hpp"
#include "tools/console/wording.hpp"

namespace jertl::console {
namespace {

[[noreturn]] void refuse_unknown(const std::string& word, const std::vector<Option>& options) {
  std::vector<std::string> names(options.size());
  std::ranges::transform(options, names.begin(), spelling);
  const std::string name = word.substr(0, word.find('='));
  throw UsageError(fmt::format("there is no option `{}`", name), did_you_mean(name, names));
}

void check_values(const Option& option, const std::vector<std::string>& values) {
  if (values.size() > 1 && !option.repeats && !option.value.empty()) {
    throw UsageError(fmt::format("{} is given more than once", spelling(option)));
  }
  const std::vector<std::string_view> choices = split(option.choices, ' ');
  for (const std::string& value : values) {
    if (value.empty()) throw UsageError(fmt::format("{} needs a value for {}", spelling(option), option.value));
    if (!choices.empty() && std::ranges::find(choices, value) == choices.end()) {
      throw UsageError(fmt::format("{} cannot be `{}`", spelling(option), value),
                       fmt::format("it is one of: {}", option.choices));
    }
  }
}

}  // namespace

UsageError wrong_value(const Option& option, std::string_view text, std::string_view wanted) {
  return UsageError(fmt::format("{} needs {}, not `{}`", spelling(option), wanted, text));
}

bool is_option(std::string_view word) {
  const std::size_t dashes = word.find_first_not_of('-');
  return (dashes == 1 || dashes == 2) && std::isalpha(static_cast<unsigned char>(word[dashes])) != 0;
}

Arguments::Arguments(const Usage& usage, std::span<const std::string> words) {
  const std::vector<Option> options = all_options(usage);
  ParsedWords parsed = parse_words(options, words);
  if (!parsed.unknown_options.empty()) refuse_unknown(parsed.unknown_options.front(), options);
  for (std::size_t i = 0; i < options.size(); ++i) {
    check_values(options[i], parsed.values[i]);
    if (!parsed.values[i].empty()) given_.emplace(options[i].name, std::move(parsed.values[i]));
  }
  operands_ = std::move(parsed.operands);
}

std::vector<std::string> Arguments::values(const Option& option) const {
  const auto found = given_.find(option.name);
  return found == given_.end() ? std::vector<std::string>{} : found->second;
}

std::optional<std::string> Arguments::value(const Option& option) const {
  if (!has(option)) return std::nullopt;
  return values(option).back();
}

std::string Arguments::required(const Option& option) const {
  if (!has(option)) throw UsageError(fmt::format("{} {} is missing", spelling(option), option.value));
  return values(option).back();
}

std::optional<std::size_t> Arguments::count(const Option& option, std::size_t least) const {
  const std::optional<std::string> text = value(option);
  if (!text) return std::nullopt;
  std::size_t number = 0;
  const char* end = text->data() + text->size();
  const auto [stop, error] = std::from_chars(text->data(), end, number);
  if (error != std::errc() || stop != end || number < least) {
    throw wrong_value(option, *text, fmt::format("a whole number from {} up", least));
  }
  return number;
}

std::vector<std::pair<std::string, std::string>> Arguments::pairs(const Option& option) const {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const std::string& text : values(option)) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0 || equals + 1 == text.size()) {
      throw wrong_value(option, text, option.value);
    }
    pairs.emplace_back(text.substr(0, equals), text.substr(equals + 1));
  }
  return pairs;
}

void Arguments::exclude(const Option& one, const Option& other) const {
  if (has(one) && has(other)) throw UsageError(fmt::format("{} does not go with {}", spelling(one), spelling(other)));
}

std::string Arguments::take(std::string_view name) {
  if (!has_operand()) throw UsageError(fmt::format("{} is missing", name));
  return operands_[taken_++];
}

std::vector<std::string> Arguments::take_rest() {
  std::vector<std::string> rest;
  while (has_operand()) rest.push_back(operands_[taken_++]);
  return rest;
}

void Arguments::bring_forward(std::size_t place) {
  const std::span<std::string> passed = std::span(operands_).subspan(taken_, place + 1);
  std::rotate(passed.begin(), passed.end() - 1, passed.end());
}

void Arguments::finish() const {
  if (has_operand()) throw UsageError(fmt::format("`{}` is one argument too many", operands_[taken_]));
}

}  // namespace jertl::console
