#include "engine/join/plan/context.hpp"

#include <fmt/core.h>

#include "store/base/faults.hpp"

namespace jertl::engine {

Context::Context(Memory& in_memory, Runtime& with_runtime)
    : memory(in_memory), runtime(with_runtime), pool(with_runtime.pool()), budget(with_runtime.budget()) {
  runtime.describe_with([this] { return describe(); });
}

std::vector<std::string> Context::describe() const {
  std::vector<std::string> hints;
  if (body == nullptr) return hints;
  const std::string in_rule = body->rule != nullptr ? "in rule `" + body->rule->name + "`, " : "";
  for (const Goal* goal : body->fact_goals) {
    const Value row = body->in_batch.empty() ? Value::none() : body->in_batch.front()[body->place_of_row(*goal)];
    const FactRef fact = row.is_none() ? goal->current : FactRef::of(goal->relation->kind, row.word());
    if (fact.kind != nullptr) hints.push_back(in_rule + "for " + fact.describe(pool));
  }
  if (hints.empty() && body->rule != nullptr) hints.push_back("in rule `" + body->rule->name + "`");
  return hints;
}

void Context::refuse_more_facts() const {
  throw store::LimitPassed(fmt::format("there would be more than {} facts; --max-facts raises the limit", *max_facts));
}

void Context::add_follower(const std::shared_ptr<StepFollower>& follower) { followers_.push_back(follower); }

// One that catches up may add another.
void Context::update_followers() {
  std::erase_if(followers_, [](const auto& known) { return known.expired(); });
  std::size_t done = 0;
  while (done < followers_.size()) {
    if (const auto follower = followers_[done++].lock()) follower->catch_up();
  }
}

Running::Running(Context& context, Body& body, Moment moment)
    : context_(context),
      former_body_(std::exchange(context.body, &body)),
      former_moment_(std::exchange(context.moment, moment)) {
  context.last_rule = body.rule;
  ++context.pass;
  if (context.profiling) started_ = std::chrono::steady_clock::now();
}

Running::~Running() {
  Body& body = *context_.body;
  if (context_.profiling && former_body_ != &body) body.cost.time += std::chrono::steady_clock::now() - started_;
  for (Goal* goal : body.fact_goals) goal->current.kind = nullptr;
  context_.body = former_body_;
  context_.moment = former_moment_;
}

}  // namespace jertl::engine
