// Makes a session in memory that starts as another one stands.
#include <unordered_map>

#include "engine/session/session_state.hpp"

namespace jertl::engine {
namespace {

/// Carries values from one pool to another, and each shared part only once.
class ValueCopier {
 public:
  ValueCopier(const Pool& from, Pool& to) : from_(from), to_(to) {}

  Value copy(Value value) {
    if (value.is_string()) return to_.string(from_.text(value));
    if (value.is_boxed_number())
      return from_.is_float(value) ? to_.floating(from_.as_double(value)) : to_.integer(from_.as_integer(value));
    if (!value.is_array() && !value.is_object()) return value;
    if (const auto known = copies_.find(value); known != copies_.end()) return known->second;
    const std::vector<Value> elements = copy_each(from_.elements(value));
    const Value made =
        value.is_array() ? to_.array(elements) : to_.object(copy_each(from_.keys(from_.shape_of(value))), elements);
    if (from_.depth(value) > 1) copies_.emplace(value, made);
    return made;
  }

 private:
  std::vector<Value> copy_each(std::span<const Value> values) {
    std::vector<Value> copies;
    copies.reserve(values.size());
    for (const Value value : values) copies.push_back(copy(value));
    return copies;
  }

  const Pool& from_;
  Pool& to_;
  std::unordered_map<Value, Value, store::ValueHash> copies_;
};

/// All that a session knows is in its tables: the rule book, what has fired and what sources answered, too.
void copy_tables(Memory& from, Memory& to, store::Budget& budget) {
  ValueCopier values(from.pool(), to.pool());
  for (Kind& kind : from.kinds()) {
    Kind& copy = to.change(to.kind(kind.name));
    copy.loaded = kind.loaded;
    if (kind.tuples) {
      kind.tuples->table.for_each(Moment::now, [&](const Value* tuple) {
        budget.tick();
        store::ValueTuple copied;
        for (unsigned column = 0; column < kind.tuples->form().width; ++column)
          copied[column] = values.copy(tuple[column]);
        copy.tuples->table.insert(copied.data());
        return true;
      });
      continue;
    }
    kind.rows.for_each(Moment::now, [&](RowId row) {
      budget.tick();
      Row fact = kind.rows[row];
      for (Value* part : {&fact.value, &fact.key, &fact.origin}) *part = values.copy(*part);
      copy.rows.insert(fact);
      return true;
    });
  }
  to.clock = from.clock;
  to.end_step();
  to.finish();
  to.settle();
}

}  // namespace

std::unique_ptr<SessionState> SessionState::fork(const Options& with_options) {
  auto forked = std::make_unique<SessionState>(with_options, RulesOptions());
  read([&] {
    forked->pool.set_max_depth(store::kDeepestValue);
    copy_tables(memory, forked->memory, budget);
    forked->pool.set_max_depth(with_options.limits.max_depth);
    attachments.share_with(forked->attachments);
    rules.share_with(forked->rules);
  });
  forked->from_nothing_ = from_nothing_;
  forked->checkpoint();
  return forked;
}

}  // namespace jertl::engine
