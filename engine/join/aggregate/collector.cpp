#include "engine/join/aggregate/collector.hpp"

#include "engine/join/aggregate/groups.hpp"
#include "engine/join/aggregate/look_ahead.hpp"
#include "engine/join/aggregate/order_statistics.hpp"
#include "engine/join/aggregate/running_totals.hpp"
#include "engine/join/aggregate/shared_result.hpp"
#include "engine/join/plan/executor.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

class PlannedCollector final : public Collector {
 public:
  PlannedCollector(Context& context, Body& body, const lang::Collect& collect, const CollectRequest& request,
                   Bound bound)
      : context_(context), body_(body), request_(request), bound_(std::move(bound)) {
    if (request.total != Total::list) running_ = RunningTotals::of(context, body, collect, request.total);
  }

  Value evaluate(Frame frame, Value focus) override {
    const bool is_in_batch = !body_.in_batch.empty() && body_.in_batch.front() == frame;
    if (is_in_batch && ahead_ && epoch_ == context_.memory.epoch()) {
      if (const auto elements = ahead_->elements())
        return total_of(context_.runtime, request_.total, *elements, request_.span);
    }
    frame = body_.adopt(frame);
    frame[lang::index_of(request_.collection.focus)] = focus;
    if (const Value total = running_ ? running_->total() : Value::none(); !total.is_none()) return total;
    if (epoch_ != context_.memory.epoch()) forget();
    return work_out(frame, focus, is_in_batch);
  }

 private:
  void forget() {
    groups_.reset();
    ahead_.reset();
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

  std::span<const Value> group(Frame frame) {
    group_.clear();
    for (const Slot slot : request_.collection.needs) group_.push_back(frame[lang::index_of(slot)]);
    return group_;
  }

  Value work_out(Frame frame, Value focus, bool is_in_batch) {
    const bool is_fresh_start = context_.fresh_start && context_.moment == Moment::now;
    if (is_fresh_start && ++searches_ == 2) {
      groups_ = Groups::gather(context_, body_, request_);
      if (!groups_ && is_in_batch && LookAhead::suits(body_, request_))
        ahead_ = std::make_unique<LookAhead>(context_, body_, request_.collection, *plan_, *element_);
    }
    if (groups_ && is_fresh_start) {
      const std::span<Value> elements = groups_->elements(group(frame));
      context_.budget.tick(elements.size());
      return total_of(context_.runtime, request_.total, elements, request_.span);
    }
    const std::size_t tried = body_.cost.tried;
    const std::uint64_t work = context_.budget.work();
    if (!search(frame, focus)) return Value::none();
    if (ahead_) ahead_->note_search(context_.budget.work() - work);
    if (running_) running_->pay_rent(running_, body_.cost.tried - tried);
    return total_of(context_.runtime, request_.total, elements_, request_.span);
  }

  bool search(Frame frame, Value focus) {
    elements_.clear();
    return Executor(context_, body_).run(*plan_, [&] {
      return !elements_.emplace_back((*element_)(frame, focus)).is_none();
    });
  }

  Context& context_;
  Body& body_;
  CollectRequest request_;
  Bound bound_;

  LazyPlan lazy_plan_;
  Plan* plan_ = nullptr;
  std::optional<Evaluator> element_;
  std::vector<Value> elements_, group_;
  std::shared_ptr<RunningTotals> running_;

  // Good for one epoch.
  std::uint64_t epoch_ = 0;
  std::size_t searches_ = 0;
  std::unique_ptr<Groups> groups_;
  std::unique_ptr<LookAhead> ahead_;
};

bool reads_a_collect(const lang::Expression& expression, const Body& body) {
  bool found = false;
  lang::walk(expression,
             {.expression = [&](const lang::Expression& part) { found = found || body.collection_of(part) != nullptr; },
              .slot = [&](Slot slot, Span) { found = found || body.named_sequences.contains(slot); }});
  return found;
}

std::optional<Evaluator> plan_expression(Context& context, Body& body, const lang::Expression& expression,
                                         const Bound& bound) {
  const auto* binary = std::get_if<lang::Binary>(&expression.node);
  const bool takes_array = std::holds_alternative<lang::Call>(expression.node) ||
                           (binary != nullptr && binary->op == lang::BinaryOperator::index);
  if ((!takes_array && body.collection_of(expression) == nullptr) || !reads_a_collect(expression, body)) return {};
  const Formula formula = substitute(formula_of(expression.node, expression.span), nullptr, body.named_sequences);
  Site site = site_of(context, body);
  site.plan_expression = [&](const lang::Expression& part, const Bound& inside) {
    return &part == formula.get() ? std::nullopt : plan_expression(context, body, part, inside);
  };
  Evaluator plain(*formula, bound, site);
  return share_result(context, body, formula, by_order_statistics(context, body, formula, std::move(plain), bound),
                      bound);
}

}  // namespace

Site site_of(Context& context, Body& body) {
  Site site{context.runtime};
  if (body.collections.empty()) return site;
  site.plan_collect = [&context, &body](const lang::Collect& collect, Total total, Span span, const Bound& bound) {
    Collection& collection = body.collections.at(collect.conditions.get());
    Bound inside = bound;
    inside.resize(body.frame.size());
    inside[lang::index_of(collection.focus)] = true;
    return std::make_unique<PlannedCollector>(
        context, body, collect, CollectRequest{collection, *collect.element, total, span}, std::move(inside));
  };
  site.plan_expression = [&context, &body](const lang::Expression& expression, const Bound& bound) {
    return plan_expression(context, body, expression, bound);
  };
  return site;
}

}  // namespace jertl::engine
