// What the one-shot processors find.
#pragma once

#include <boost/json/value.hpp>
#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <utility>

namespace jertl {

namespace engine {
struct Access;
class Outcome;
class OutcomeSource;
std::shared_ptr<const Outcome> next_outcome(OutcomeSource& source);
}  // namespace engine

/// One way in which an operation matched. A result owns its values: it may outlive its processor and its input, copies
/// are cheap, and threads may share one. The references that it gives last as long as it does.
class Result {
 public:
  /// Each variable's value, the supplied ones first.
  const boost::json::object& bindings() const;

 protected:
  explicit Result(std::shared_ptr<const engine::Outcome> outcome) : outcome_(std::move(outcome)) {}
  const engine::Outcome& outcome() const { return *outcome_; }

 private:
  std::shared_ptr<const engine::Outcome> outcome_;
};

class Match : public Result {
 public:
  /// The pattern, filled with what each part of it matched. So an object has only the keys that the pattern takes.
  const boost::json::value& matched() const;

 protected:
  friend struct engine::Access;
  template <class>
  friend class Results;
  explicit Match(std::shared_ptr<const engine::Outcome> outcome) : Result(std::move(outcome)) {}
};

class Transformation : public Match {
 public:
  const boost::json::value& filled() const;

 private:
  friend struct engine::Access;
  template <class>
  friend class Results;
  explicit Transformation(std::shared_ptr<const engine::Outcome> outcome) : Match(std::move(outcome)) {}
};

class Collation : public Result {
 public:
  /// For each `target ~ pattern` outside `not`, `exists` and `or`: the filled pattern, as in Match::matched(), under
  /// the target's name. Of several for one target, the last.
  const boost::json::object& matches() const;

 protected:
  friend struct engine::Access;
  template <class>
  friend class Results;
  explicit Collation(std::shared_ptr<const engine::Outcome> outcome) : Result(std::move(outcome)) {}
};

class Inference : public Collation {
 public:
  /// The value of each setter, under its name.
  const boost::json::object& fills() const;

 private:
  friend struct engine::Access;
  template <class>
  friend class Results;
  explicit Inference(std::shared_ptr<const engine::Outcome> outcome) : Collation(std::move(outcome)) {}
};

/// Every result in order, each found only when the range reaches it, so begin() and `++` may throw RunError.
/// It is read once, by one thread at a time, and may outlive its processor and its input.
template <class Item>
class Results {
 public:
  class Iterator {
   public:
    using value_type = Item;
    using difference_type = std::ptrdiff_t;

    const Item& operator*() const { return *range_->current_; }
    const Item* operator->() const { return &**this; }
    Iterator& operator++() {
      range_->advance();
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return !range_->current_; }

   private:
    friend class Results;
    explicit Iterator(Results* range) : range_(range) {}

    Results* range_;
  };

  Results(Results&&) noexcept = default;
  Results& operator=(Results&&) noexcept = default;
  ~Results() = default;

  Iterator begin() {
    if (!current_) advance();
    return Iterator(this);
  }
  std::default_sentinel_t end() const { return {}; }

 private:
  friend struct engine::Access;
  explicit Results(std::shared_ptr<engine::OutcomeSource> source) : source_(std::move(source)) {}

  void advance() {
    current_.reset();
    if (auto outcome = engine::next_outcome(*source_)) current_ = Item(std::move(outcome));
  }

  std::shared_ptr<engine::OutcomeSource> source_;
  std::optional<Item> current_;
};

}  // namespace jertl
