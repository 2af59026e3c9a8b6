#include "engine/session/queries.hpp"

#include <algorithm>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/eval/muting.hpp"
#include "engine/memory/headroom.hpp"
#include "engine/session/io/print.hpp"

namespace jertl::engine {

class Queries::Query {
 public:
  Query(RuleProgram& program, std::string_view text, const std::vector<std::string>& supplied)
      : operation_(compile_operation(Access::compiled(program.rules), lang::Form::query, text, "<query>", supplied)),
        body_({clause().conditions, clause().variables.size(), Bound(supplied.size(), true)}, program.schema,
              program.context.pool) {
    for (std::uint32_t slot = 0; slot < clause().variables.size(); ++slot) {
      if (slot < supplied.size()) supplied_.push_back(Slot{slot});
      if (slot < supplied.size() || clause().variables[slot].outer) shown_.push_back(slot);
    }
    sorted_ = shown_;
    std::ranges::sort(sorted_, {}, [this](std::size_t slot) { return clause().variables[slot].name; });
  }

  std::vector<boost::json::object> answer(RuleProgram& program, const boost::json::object& supplied) {
    try {
      auto value = body_.frame.begin();
      for (const auto& entry : supplied) *value++ = intern(program.context.pool, entry.value());
    } catch (...) {
      rethrow_as_public({}, Activity::reading);
    }
    try {
      return to_objects(program.context.pool, matches(program));
    } catch (...) {
      rethrow_as_public(operation_.files, Activity::running);
    }
  }

 private:
  const lang::Operation::Clause& clause() const { return operation_.clauses.front(); }

  /// Each is an array of the values in the order of their names, and so sorts as the object would.
  std::vector<Value> matches(RuleProgram& program) {
    Context& context = program.context;
    const Running running(context, body_, Moment::now);
    const Muting muting(context.runtime, !context.runtime.strict());
    Plan& plan = *plan_.get(body_, [&] { return make_plan(context, body_, {.bound = supplied_}); });
    store::TupleSet seen;
    std::vector<Value> found;
    std::vector<Value> values(sorted_.size());
    Executor(context, body_).run(plan, [&] {
      std::ranges::transform(sorted_, values.begin(), [this](std::size_t slot) { return body_.frame[slot]; });
      const Headroom headroom(context.pool);
      const Value match = context.pool.array(values);
      if (seen.insert({&match, 1}).second) found.push_back(match);
      return !values.empty();
    });
    sort_values(context.pool, found);
    return found;
  }

  std::vector<boost::json::object> to_objects(const Pool& pool, const std::vector<Value>& matches) const {
    std::vector<boost::json::object> objects(matches.size());
    for (const std::size_t slot : shown_) {
      const auto place = static_cast<std::size_t>(std::ranges::find(sorted_, slot) - sorted_.begin());
      for (std::size_t at = 0; at < matches.size(); ++at) {
        objects[at].emplace(clause().variables[slot].name, to_boost(pool, pool.elements(matches[at])[place]));
      }
    }
    return objects;
  }

  lang::Operation operation_;
  Body body_;
  LazyPlan plan_;
  std::vector<Slot> supplied_;
  std::vector<std::size_t> shown_, sorted_;
};

Queries::Queries() = default;
Queries::~Queries() = default;

std::vector<boost::json::object> Queries::ask(RuleProgram& program, std::size_t edition, std::string_view conditions,
                                              const boost::json::object& supplied) {
  constexpr std::size_t kMostKept = 256;
  if (std::exchange(edition_, edition) != edition || known_.size() > kMostKept) known_.clear();
  std::vector<std::string> key;
  for (const auto& entry : supplied) key.emplace_back(entry.key());
  key.emplace_back(conditions);
  std::unique_ptr<Query>& query = known_[key];
  key.pop_back();
  if (!query) query = std::make_unique<Query>(program, conditions, key);
  return query->answer(program, supplied);
}

}  // namespace jertl::engine
