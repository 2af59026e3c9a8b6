#include "engine/join/batch/fact_stage.hpp"

#include "engine/join/batch/pattern_stages.hpp"
#include "engine/join/plan/executor.hpp"

namespace jertl::engine::batch {
namespace {

/// Gives a match for each row that the step would try, with the row's value and key in places of their own.
class FindRows final : public Spreader {
 public:
  FindRows(Course& course, FactStep& step, Place value, Place key)
      : Spreader(course),
        step_(step),
        rows_(step.goal->relation->kind.rows),
        row_(static_cast<Place>(course.body.place_of_row(*step.goal))),
        value_(value),
        key_(key) {}

  bool take(Batch batch) override {
    if (const Operand* identity = step_.identity()) return find_each(batch, *identity);
    if (step_.keys_join && !step_.lookup) return probe_each(batch);
    return spread(batch, [&](std::size_t at) { search(batch[at]); });
  }

 private:
  /// A smaller table is likely to be in the cache.
  static constexpr std::size_t kManyRows = 1024;

  Executor executor_for(Frame frame) const { return {course().context, course().body, frame}; }

  void put(RowId id, Frame frame) const {
    frame[row_] = Value::from_word(id);
    frame[value_] = rows_[id].value;
    frame[key_] = rows_[id].key;
  }

  [[gnu::always_inline]] bool add_row(Frame from, RowId id) {
    ++course().body.cost.tried;
    return (step_.key && rows_[id].key.is_none()) || add(from, [&](Frame frame) { put(id, frame); });
  }

  bool find_each(Batch batch, const Operand& identity) {
    const Moment moment = course().context.moment;
    for (Frame frame : batch) frame[key_] = identity(frame);
    if (rows_.size() > kManyRows) {
      for (Frame frame : batch) rows_.prefetch(frame[key_]);
      for (Frame frame : batch) rows_.prefetch_row(frame[key_]);
    }
    course().context.budget.tick(batch.size());
    return pass_if(batch, [&](std::size_t at) {
      const RowId id = rows_.find(batch[at][key_], moment);
      if (id == kNoRow) return false;
      ++course().body.cost.tried;
      put(id, batch[at]);
      return !step_.key || !rows_[id].key.is_none();
    });
  }

  bool probe_each(Batch batch) {
    const auto mask = static_cast<std::uint8_t>(course().context.moment);
    const auto keys_at = [this](std::size_t at) { return std::span(keys_[at]).first(step_.keys.size()); };
    for (std::size_t at = 0; at < batch.size(); ++at)
      has_keys_[at] = executor_for(batch[at]).find_keys(step_, keys_[at]);
    if (rows_.size() > kManyRows) {
      for (std::size_t at = 0; at < batch.size(); ++at) step_.index->chains.prefetch(keys_at(at));
      for (std::size_t at = 0; at < batch.size(); ++at) rows_.prefetch_first(*step_.index, keys_at(at));
    }
    return spread(batch, [&](std::size_t at) {
      if (!has_keys_[at]) return search(batch[at]);
      rows_.for_each_at(*step_.index, keys_at(at), mask, [&](RowId id) { return add_row(batch[at], id); });
    });
  }

  void search(Frame frame) {
    executor_for(frame).for_each_candidate(step_, [&](RowId id) { return add_row(frame, id); });
  }

  FactStep& step_;
  FactTable& rows_;
  Place row_, value_, key_;
  std::array<Executor::Keys, kMostMatches> keys_;
  std::array<bool, kMostMatches> has_keys_{};
};

bool holds_tuples(const Relation& relation) {
  if (relation.tuples == nullptr) return false;
  const store::TupleTable& table = relation.tuples->tuples->table;
  return table.size(Moment::before) + table.size(Moment::now) > 0;
}

}  // namespace

bool add_fact_step(Course& course, FactStep& step, Stages& stages) {
  const Relation* relation = step.goal->relation;
  if (relation == nullptr || relation->kind.outside != nullptr || holds_tuples(*relation)) return false;
  const Place value = course.new_place();
  const Place key = course.new_place();
  stages.push_back(std::make_unique<FindRows>(course, step, value, key));
  if (step.key) add_pattern(course, *step.key, key, stages);
  add_pattern(course, *step.pattern, value, stages);
  return true;
}

}  // namespace jertl::engine::batch
