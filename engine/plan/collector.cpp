#include "engine/plan/collector.hpp"

#include <fmt/core.h>

#include "engine/plan/executor.hpp"
#include "engine/plan/planner.hpp"

namespace jertl::engine {
namespace {

/// A total that was dear to work out is remembered until the tables change, so that many matches which ask for the
/// same one, such as an average over a whole kind, pay once.
class PlannedCollector final : public Collector {
 public:
  PlannedCollector(Context& context, Body& body, const CollectRequest& request, Bound bound)
      : context_(context), body_(body), request_(request), bound_(std::move(bound)) {
    const bool adds_up = request.total == Total::sum || request.total == Total::avg;
    for (const Goal& goal : request.collection.scope) {
      if (adds_up && goal.relation != nullptr && goal.relation->upkeep == Upkeep::counted) counted_.push_back(&goal);
    }
  }

  Value evaluate(Frame frame, Value focus) override {
    constexpr std::uint64_t kWorthRemembering = 64;
    frame[lang::index_of(request_.collection.focus)] = focus;
    if (epoch_ != context_.memory.epoch()) forget();
    if (!totals_.empty()) {
      if (const auto known = questions_.find(question(frame)); known != store::TupleSet::kAbsent) return totals_[known];
    }
    const std::uint64_t work_before = context_.watch.work();
    const Value total = work_out(frame, focus);
    if (!total.is_none() && context_.watch.work() - work_before >= kWorthRemembering) {
      questions_.insert(question(frame));
      totals_.push_back(total);
    }
    return total;
  }

 private:
  void forget() {
    questions_.clear();
    totals_.clear();
    epoch_ = context_.memory.epoch();
    // Templates keep their collectors for good, so the plan is looked at again here.
    plan_ = lazy_plan_
                .get(body_,
                     [this] {
                       Bound inside = bound_;
                       Plan plan = plan_scope(context_, body_, request_.collection.scope, inside);
                       element_.emplace(request_.element, inside, site_of(context_, body_));
                       return plan;
                     })
                .get();
  }

  std::span<const Value> question(Frame frame) {
    question_.assign(1, Value::boolean(context_.moment == Moment::now));
    for (const Slot slot : request_.collection.needs) question_.push_back(frame[lang::index_of(slot)]);
    return question_;
  }

  Value work_out(Frame frame, Value focus) {
    elements_.clear();
    FactRef merged;
    const bool sound = Executor(context_, body_).run(*plan_, [&] {
      for (const Goal* goal : counted_) {
        const FactRef& fact = goal->current;
        if (!fact.is_pair() && fact.kind->rows[fact.row].supports > 1) merged = fact;
      }
      return !elements_.emplace_back((*element_)(frame, focus)).is_none();
    });
    if (!sound) return Value::none();
    if (merged.kind != nullptr) warn_of(merged);
    return total_of(context_.runtime, request_.total, elements_, request_.span);
  }

  void warn_of(const FactRef& merged) const {
    context_.runtime.warn({lang::Severity::warning,
                           request_.span,
                           fmt::format("{} matches concluded the one fact {}, so it counts once here",
                                       merged.kind->rows[merged.row].supports, merged.describe(context_.pool)),
                           {fmt::format("to count each, put an id in the facts of `{}`", merged.kind->name)}});
  }

  Context& context_;
  Body& body_;
  CollectRequest request_;
  Bound bound_;
  std::vector<const Goal*> counted_;

  LazyPlan lazy_plan_;
  Plan* plan_ = nullptr;
  std::optional<Evaluator> element_;
  std::vector<Value> elements_;

  std::uint64_t epoch_ = 0;
  std::vector<Value> question_;
  store::TupleSet questions_;
  std::vector<Value> totals_;
};

}  // namespace

std::unique_ptr<Collector> make_collector(Context& context, Body& body, const CollectRequest& request, Bound bound) {
  return std::make_unique<PlannedCollector>(context, body, request, std::move(bound));
}

}  // namespace jertl::engine
