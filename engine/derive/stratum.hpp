// Kinds that are derived together, and the rules that conclude them.
#pragma once

#include <deque>

#include "engine/join/delta/dispatcher.hpp"
#include "engine/join/delta/step_count.hpp"

namespace jertl::engine {

/// One conclusion of a deriving rule.
struct Head {
  /// The fact for the match in `frame`. An error is thrown, or with `quietly` gives none().
  Value conclude(Context& context, Frame frame, bool quietly) const;
  /// Works out the `columns` for the match in `frame`. False after an error.
  bool conclude_tuple(Frame frame, Value* tuple) const {
    return std::ranges::none_of(columns, [&](const Evaluator& column) { return (*tuple++ = column(frame)).is_none(); });
  }

  Relation* relation;
  const lang::Expression* written;
  Span span;
  std::optional<Evaluator> value;
  std::vector<Evaluator> columns;  // where the relation may be held as tuples
  /// Of a plain array or object that no declaration checks: its words in the pool, each with its place among them.
  std::vector<std::pair<std::size_t, Evaluator>> parts;
  Value::Tag tag = Value::Tag::array;

  /// Where the template puts plain variables, and the plan that starts from them to derive a given fact again.
  std::vector<std::pair<Slot, Path>> variables;
  LazyPlan backwards;
};

/// One way through a deriving rule's conditions, with those of its conclusions that are in one stratum.
struct Production {
  Production(Context& context, Schema& schema, const lang::Conditions& conditions, const lang::Rule& of_rule,
             std::vector<Head> its_heads, Inbox& inbox, std::size_t number, bool in_cycle);

  /// Call once the maintenance of every relation is settled.
  void compile_heads(Context& context);
  /// Fills in Head::parts, if it has not yet.
  void split_heads(Context& context);

  const lang::Rule* rule;
  std::vector<Head> heads;
  Tracker tracker;
  bool recursive = false;  // a premise is in its own stratum

 private:
  bool has_split_heads_ = false;
};

struct Stratum {
  struct Reader {
    const Production* production;
    const Goal* goal;
  };

  Stratum() = default;
  Stratum(const Stratum&) = delete;
  Stratum& operator=(const Stratum&) = delete;
  ~Stratum() = default;

  bool holds(const Relation* relation) const;
  /// Delivers a change of one of its own facts to its own rules.
  void send_around(const Change& change, Pool& pool);
  /// Counts one round, and throws if it is one too many.
  void count_round(StepCount& steps) const;
  RunFault endless(const StepCount& steps) const;
  /// The facts in its kinds.
  std::size_t size() const;
  /// The facts in the lower kinds that it reads.
  std::size_t input_size() const;

  std::vector<Relation*> relations;
  std::deque<Production> productions;  // by Tracker::number()
  bool recursive = false;
  std::vector<const Relation*> inputs;
  std::vector<Dispatcher> own_readers;  // one for each of `relations`
  /// Each kind has one flat form, and what has to be done to keep tuples of it true is likely to pay.
  bool suits_tuples = false;
  std::vector<Reader> readers;  // of its kinds, where it does

  Inbox inbox;
  std::size_t number = 0;  // its place among the strata
  bool scheduled = false;
};

}  // namespace jertl::engine
