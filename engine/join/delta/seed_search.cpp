#include "engine/join/delta/seed_search.hpp"

#include <boost/container/small_vector.hpp>

#include "engine/eval/muting.hpp"

namespace jertl::engine {

std::uint32_t note_slots(const Body& body, std::span<const Slot> slots, store::TupleSet& tuples) {
  boost::container::small_vector<Value, 8> values;
  for (const Slot slot : slots) values.push_back(body.frame[lang::index_of(slot)]);
  return tuples.insert({values.data(), values.size()}).first;
}

void bind_slots(Body& body, std::span<const Slot> slots, std::span<const Value> values) {
  for (std::size_t at = 0; at < slots.size(); ++at) body.frame[lang::index_of(slots[at])] = values[at];
}

std::vector<Goal*> sources_of(Body& body) {
  std::vector<Goal*> sources = body.premises;
  for (Goal& goal : body.scope) {
    if (goal.form != Goal::Form::exists || goal.binds.empty()) continue;
    for (Goal& inner : goal.inner.front()) sources.push_back(&inner);
  }
  std::erase_if(sources, [](const Goal* goal) { return !goal->relation || goal->relation->kind.outside != nullptr; });
  return sources;
}

std::vector<Slot> found_by(const Goal& source) {
  std::vector<Slot> slots = source.binds;
  for (const Goal* match : source.unfoldings) add_slots(slots, match->binds);
  return slots;
}

SeedSearch::SeedSearch(Context& context, Body& body, Goal& source, std::vector<Slot> known, std::vector<Term> terms)
    : context_(&context), body_(&body), source_(&source) {
  std::ranges::copy_if(source.terms, std::back_inserter(terms), &Term::is_exact);
  std::vector<Goal*> goals = source.unfoldings;
  goals.insert(goals.begin(), &source);
  plan_ = make_plan(context, body, goals, {.bound = std::move(known), .terms = &terms});
}

void SeedSearch::renew_allowance() {
  constexpr std::size_t kLeastAllowance = 64;
  allowance_ = 2 * source_->relation->size() + kLeastAllowance;
}

bool SeedSearch::run(Sink sink) {
  if (source_->relation->kind.outside != nullptr) return false;
  const Running running(*context_, *body_, Moment::now);
  Executor(*context_, *body_).run(plan_, [&] { return allowance_ > 0 && --allowance_ > 0 && sink(); });
  return allowance_ > 0;
}

Value SeedSearch::place_in_order() const {
  const std::unique_ptr<Lookup>& lookup = std::get<FactStep>(plan_.front().node).lookup;
  return lookup ? lookup->place_in_order() : Value::none();
}

std::vector<Goal*> assignments_for(const Goal& top, const std::vector<Slot>& known, Body& body) {
  std::vector<Goal*> assignments;
  std::vector<Slot> wanted = top.needs;
  for (auto goal = body.scope.rbegin(); goal != body.scope.rend(); ++goal) {
    if (goal->form != Goal::Form::assign || !goal->tame || goal->focus) continue;
    if (!has_slot(wanted, goal->target) || has_slot(known, goal->target)) continue;
    if (body.named_sequences.contains(goal->target)) continue;
    assignments.insert(assignments.begin(), &*goal);
    add_slots(wanted, goal->needs);
  }
  return assignments;
}

Witnesses::Witnesses(Context& context, Body& body, Goal* top, std::vector<Slot> slots)
    : context_(context), body_(body), top_(top), slots_(std::move(slots)) {
  if (top == nullptr || (top->form != Goal::Form::exists && top->form != Goal::Form::absent) || !top->tame) return;
  goals_ = assignments_for(*top, slots_, body);
  goals_.push_back(top);
  std::vector<Slot> known = slots_;
  is_decided_ = all_among(top->binds, slots_) && std::ranges::all_of(goals_, [&](const Goal* goal) {
                  const bool is_ready = all_among(goal->needs, known);
                  add_slots(known, goal->binds);
                  return is_ready;
                });
}

bool Witnesses::has_witness(Moment moment) {
  Plan& plan = *plan_.get(body_, [this] { return make_plan(context_, body_, goals_, {.bound = slots_}); });
  const Muting muting(context_.runtime, true);
  const Running running(context_, body_, moment);
  return Executor(context_, body_).has_match(plan) == (top_->form == Goal::Form::exists);
}

void Witnesses::drop_unchanged(store::TupleSet& seeds) {
  if (!is_decided_) return;
  std::vector<std::size_t> changed;
  for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
    bind_slots(body_, slots_, seeds[seed]);
    const std::size_t errors = context_.runtime.tolerated();
    if (has_witness(Moment::before) != has_witness(Moment::now) || context_.runtime.tolerated() != errors)
      changed.push_back(seed);
  }
  if (changed.size() == seeds.size()) return;
  store::TupleSet kept;
  for (const std::size_t seed : changed) kept.insert(seeds[seed]);
  seeds = std::move(kept);
}

}  // namespace jertl::engine
