// The only file that includes CLI11, which is slow to compile.
#include "tools/console/parser.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "tools/console/arguments.hpp"

namespace jertl::console {
namespace {

/// Goes before each word that is plain text, so that CLI11 reads no option into `--> x` and no list into `[a, b]`.
constexpr char kShield = '\x01';

std::string unshielded(const std::string& word) { return word.starts_with(kShield) ? word.substr(1) : word; }

/// In reverse, as CLI11 takes them.
std::vector<std::string> shielded_words(std::span<const std::string> words) {
  std::vector<std::string> shielded;
  bool options_ended = false;
  for (const std::string& word : words) {
    if (word == "--" && !options_ended) {
      options_ended = true;
    } else if (options_ended || !is_option(word)) {
      shielded.push_back(kShield + word);
    } else {
      // CLI11 would fill the empty value of `--name=` from the next word.
      shielded.push_back(word.find('=') == word.size() - 1 ? word + kShield : word);
    }
  }
  std::reverse(shielded.begin(), shielded.end());
  return shielded;
}

const CLI::Option* declare_option(CLI::App& app, const Option& option) {
  const std::string names = (option.letter != 0 ? std::string{'-', option.letter, ','} : "") + spelling(option);
  if (option.value.empty()) return app.add_flag(names)->disable_flag_override();
  return app.add_option(names)->type_name(std::string(option.value))->take_all();
}

}  // namespace

ParsedWords parse_words(std::span<const Option> options, std::span<const std::string> words) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  std::vector<const CLI::Option*> declared;
  for (const Option& option : options) declared.push_back(declare_option(app, option));

  try {
    app.parse(shielded_words(words));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }

  ParsedWords parsed;
  for (const CLI::Option* option : declared) {
    std::vector<std::string>& values = parsed.values.emplace_back();
    for (const std::string& value : option->results()) values.push_back(unshielded(value));
  }
  for (const std::string& word : app.remaining()) {
    (word.starts_with(kShield) ? parsed.operands : parsed.unknown_options).push_back(unshielded(word));
  }
  return parsed;
}

}  // namespace jertl::console
