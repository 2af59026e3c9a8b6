// A parsed command line.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tools/console/usage.hpp"

namespace jertl::console {

/// The command line is wrong.
class UsageError : public std::runtime_error {
 public:
  explicit UsageError(const std::string& message, std::string hint = {})
      : std::runtime_error(message), hint_(std::move(hint)) {}

  const std::string& hint() const { return hint_; }

 private:
  std::string hint_;
};

/// Every call that can fail throws UsageError.
class Arguments {
 public:
  /// Options may stand anywhere among the operands, and `--` ends them.
  Arguments(const Usage& usage, std::span<const std::string> words);

  bool has(const Option& option) const { return given_.contains(option.name); }
  std::optional<std::string> value(const Option& option) const;
  std::string required(const Option& option) const;
  std::vector<std::string> values(const Option& option) const;
  /// The value of an option that is a whole number, from `least` up.
  std::optional<std::size_t> count(const Option& option, std::size_t least) const;
  /// The values of an option such as `--set NAME=JSON`, each parted at its first `=`.
  std::vector<std::pair<std::string, std::string>> pairs(const Option& option) const;
  /// Refuses the two together.
  void exclude(const Option& one, const Option& other) const;

  bool has_operand() const { return taken_ < operands_.size(); }
  /// Takes the next operand; `name` is what the synopsis calls it.
  std::string take(std::string_view name);
  std::vector<std::string> take_rest();
  /// The operands that nobody has taken.
  std::span<const std::string> rest() const { return std::span(operands_).subspan(taken_); }
  /// Makes the operand at this place in rest() the next one.
  void bring_forward(std::size_t place);
  /// Refuses operands that nobody has taken.
  void finish() const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> given_;
  std::vector<std::string> operands_;
  std::size_t taken_ = 0;
};

/// "--name needs WANTED, not `TEXT`"
UsageError wrong_value(const Option& option, std::string_view text, std::string_view wanted);

/// Whether `word` is spelled as an option. `-`, `-1` and `--> x` are not.
bool is_option(std::string_view word);

}  // namespace jertl::console
