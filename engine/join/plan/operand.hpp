// The two sides of a term, compiled: what a probe looks for, and what an index files a fact under.
//
// Both are worked out ahead of their turn, so they keep quiet about errors. The guard itself reports those.
#pragma once

#include "engine/eval/evaluator.hpp"
#include "engine/join/normal/term.hpp"
#include "store/tables/key_range.hpp"

namespace jertl::engine {

/// What came of working out one side.
enum class Finding : std::uint8_t {
  found,
  nothing,  // the comparison is false, whatever the other side is
  error,    // it is an error
  unknown,  // only the comparison itself can tell
};

/// The value that a probe looks for.
class Operand {
 public:
  Operand(const Term& term, const Bound& bound, const Site& site);
  Operand(const lang::Expression& formula, const Bound& bound, const Site& site);

  /// none() after an error.
  Value operator()(Frame frame) const { return runtime_ == nullptr ? value_(frame) : work_out(frame); }
  /// Whether facts that lack the column are equal to `value` too.
  bool misses_facts(Value value) const { return null_if_missing_ && value.is_null(); }

 private:
  Value work_out(Frame frame) const;

  Evaluator value_;
  Runtime* runtime_ = nullptr;  // null where nothing is to be worked out
  bool null_if_missing_ = false;
};

/// One end of a range.
class Limit {
 public:
  struct Place {
    /// The end moved out of the range by `margins`, or into it if that is negative.
    store::KeyRange::End moved(bool is_high, double margins) const;

    Finding finding = Finding::found;
    store::KeyRange::End end;
    /// How far rounding may have put it from where the comparison changes. It is exact for whole keys if `is_whole`.
    double margin = 0;
    bool is_whole = false;
  };

  Limit(const Term& term, const Bound& bound, const Site& site);

  Place operator()(Frame frame) const;
  bool is_prefix() const { return test_ == Term::Test::starts_with; }

 private:
  Place shifted(Value base, Value amount) const;

  Pool* pool_;
  Term::Test test_;
  bool strict_;
  Operand value_;
  std::optional<Shift> shift_;
  std::optional<Operand> amount_;
};

/// The values of a term's column.
class IndexColumn {
 public:
  IndexColumn(const Term& term, std::size_t slots, const Site& site);

  /// Appends the index_key()s of one fact. If its path branches, an `element` is the only one to be taken there.
  Finding read(const Row& row, std::vector<Value>& keys, Value element = Value::none());
  /// Equal for equal columns.
  const std::string& name() const { return name_; }

 private:
  Pool* pool_;
  Path path_, from_element_;
  Parts parts_;
  bool of_instant_;
  std::shared_ptr<const View> view_;
  std::optional<Operand> formula_;
  std::string name_;
  std::vector<Value> frame_, found_;
};

/// Appends the index_key()s of the parts of `whole`. With `known_only`, strings that the pool lacks are left out.
Finding add_parts(Pool& pool, Value whole, Parts parts, std::vector<Value>& keys, bool known_only = false);

/// A number that orders ISO times, and is an integer for whole seconds alone. none() for any other value.
Value instant_key(Pool& pool, Value time);

}  // namespace jertl::engine
