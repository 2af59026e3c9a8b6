#include "engine/join/aggregate/collector.hpp"

#include <fmt/core.h>

#include "engine/join/aggregate/groups.hpp"
#include "engine/join/aggregate/running_totals.hpp"
#include "engine/join/plan/executor.hpp"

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
      if (adds_up && goal.relation != nullptr && goal.relation->maintenance == Maintenance::counted)
        counted_.push_back(&goal);
    }
  }

  Value evaluate(Frame frame, Value focus) override {
    constexpr std::uint64_t kWorthRemembering = 64;
    frame[lang::index_of(request_.collection.focus)] = focus;
    if (epoch_ != context_.memory.epoch()) forget();
    if (!totals_.empty()) {
      if (const auto known = questions_.find(question(frame)); known != store::TupleSet::kAbsent) return totals_[known];
    }
    if (const auto& running = request_.collection.running_totals) {
      if (const Value total = running->find(group(frame)); !total.is_none()) return total;
    }
    const std::uint64_t work_before = context_.budget.work();
    const Value total = work_out(frame, focus);
    if (!total.is_none() && context_.budget.work() - work_before >= kWorthRemembering) {
      questions_.insert(question(frame));
      totals_.push_back(total);
    }
    return total;
  }

 private:
  void forget() {
    questions_.clear();
    totals_.clear();
    groups_.reset();
    searches_ = 0;
    epoch_ = context_.memory.epoch();
    // Templates keep their collectors for good, so the plan is looked at again here.
    const auto make = [this] {
      Bound inside = bound_;
      Plan plan = plan_scope(context_, body_, request_.collection.scope, inside);
      element_.emplace(request_.element, inside, site_of(context_, body_));
      return plan;
    };
    plan_ = lazy_plan_.get(body_, make).get();
  }

  std::span<const Value> question(Frame frame) {
    question_.assign(1, Value::boolean(context_.moment == Moment::now));
    for (const Slot slot : request_.collection.needs) question_.push_back(frame[lang::index_of(slot)]);
    return question_;
  }
  std::span<const Value> group(Frame frame) { return question(frame).subspan(1); }

  Value work_out(Frame frame, Value focus) {
    constexpr std::size_t kLargeGroup = 128;
    const bool is_fresh_start = context_.fresh_start && context_.moment == Moment::now;
    if (is_fresh_start && ++searches_ == 2) {
      groups_ = Groups::gather(context_, body_, request_, [this] { return merged_fact() == nullptr; });
    }
    if (const auto elements = groups_ && is_fresh_start ? groups_->elements(group(frame)) : std::nullopt) {
      context_.budget.tick(elements->size());
      return total_of(context_.runtime, request_.total, *elements, request_.span);
    }
    const std::size_t errors = context_.runtime.tolerated();
    if (!search(frame, focus)) return Value::none();
    if (!is_fresh_start && elements_.size() >= kLargeGroup && context_.runtime.tolerated() == errors) follow(frame);
    return total_of(context_.runtime, request_.total, elements_, request_.span);
  }

  bool search(Frame frame, Value focus) {
    elements_.clear();
    FactRef merged;
    const bool sound = Executor(context_, body_).run(*plan_, [&] {
      if (const FactRef* fact = merged_fact()) merged = *fact;
      return !elements_.emplace_back((*element_)(frame, focus)).is_none();
    });
    if (sound && merged.kind != nullptr) warn_of(merged);
    return sound;
  }

  void follow(Frame frame) {
    std::shared_ptr<RunningTotals>& running = request_.collection.running_totals;
    if (!running && RunningTotals::can_follow(request_)) {
      running = std::make_shared<RunningTotals>(context_, body_, request_);
      context_.add_follower(running);
    }
    if (running) running->follow(group(frame), elements_);
  }

  /// A fact of the present match that several matches concluded, or null.
  const FactRef* merged_fact() const {
    for (const Goal* goal : counted_) {
      const FactRef& fact = goal->current;
      if (!fact.is_tuple() && fact.kind->rows[fact.row].supports > 1) return &fact;
    }
    return nullptr;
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

  // Good for one epoch.
  std::uint64_t epoch_ = 0;
  std::vector<Value> question_;
  store::TupleSet questions_;
  std::vector<Value> totals_;
  std::size_t searches_ = 0;
  std::unique_ptr<Groups> groups_;
};

}  // namespace

std::unique_ptr<Collector> make_collector(Context& context, Body& body, const CollectRequest& request, Bound bound) {
  return std::make_unique<PlannedCollector>(context, body, request, std::move(bound));
}

}  // namespace jertl::engine
