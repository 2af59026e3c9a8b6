// Stands a few values in for all that an input can be: each that its cells name, and one from each gap between them.
// A cell is then some runs of those samples, and whatever is found out about cells comes with a value that shows it.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "lang/syntax/table.hpp"

namespace jertl::lang {

Table::Sort sort_of(const Literal& literal);
double magnitude_of(const Literal& number);
/// Two numbers by magnitude, or two strings.
std::partial_ordering compare_values(const Literal& one, const Literal& other);

/// The samples from `first` to `last`.
struct Run {
  std::int32_t first;
  std::int32_t last;

  friend auto operator<=>(const Run&, const Run&) = default;
};
/// Ascending, with gaps between them.
using Runs = std::vector<Run>;

/// The numbers or strings come first, in order.
class Samples {
 public:
  Samples(const Table& table, std::size_t input);

  /// What a cell of the column can pass: everything, if it has a guard.
  Runs runs_of(const Table::Test& test) const;
  std::int32_t size() const { return static_cast<std::int32_t>(samples_.size()); }
  /// How many are numbers or strings in order.
  std::int32_t ordered() const { return ordered_; }
  /// Whether it stands for more than one value.
  bool is_wide(Run run) const { return run.first < run.last || at(run.first).origin != Origin::named; }
  /// The one that a person would pick from the run: a value that some cell names, if it has one.
  std::int32_t typical(Run run) const;
  /// Whether it is a time between two days that follow each other, which a column of dates does not expect.
  bool is_unlikely(std::int32_t sample) const { return at(sample).origin == Origin::unlikely; }
  std::string json(std::int32_t sample) const;

 private:
  enum class Origin { named, between, unlikely };
  struct Sample {
    Literal value;
    Origin origin;
  };

  const Sample& at(std::int32_t sample) const { return samples_[static_cast<std::size_t>(sample)]; }
  void add_between(const Literal* low, const Literal* high);
  std::int32_t find(const Literal& value) const;

  std::vector<Sample> samples_;
  std::int32_t ordered_ = 0;
};

/// In double quotes, with JSON's escapes.
std::string quoted_text(std::string_view text);

}  // namespace jertl::lang
