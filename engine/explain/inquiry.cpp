#include "engine/explain/inquiry.hpp"

#include <algorithm>

#include "engine/eval/muting.hpp"

namespace jertl::engine::explain {
namespace {

Body::Written written_with(const lang::Conditions& conditions, const Bindings& known, const lang::Expression* result) {
  Body::Written written{conditions, known.size(), bound_in(known)};
  if (result != nullptr) written.results.push_back(result);
  return written;
}

}  // namespace

Bound bound_in(const Bindings& bindings) {
  Bound bound(bindings.size());
  for (std::size_t slot = 0; slot < bindings.size(); ++slot) bound[slot] = !bindings[slot].is_none();
  return bound;
}

Inquiry::Inquiry(RuleProgram& program, const lang::Conditions& conditions, const Bindings& known,
                 const lang::Expression* result)
    : context_(program.context),
      slots_(known.size()),
      body_(written_with(conditions, known, result), program.schema, context_.pool) {
  Start start;
  for (std::uint32_t slot = 0; slot < slots_; ++slot) {
    if (!known[slot].is_none()) start.bound.push_back(Slot{slot});
  }
  plan_ = make_plan(context_, body_, start);
  if (result == nullptr) return;
  result_.emplace(*result, bound_from(body_.bound_at_end, body_.frame.size()), site_of(context_, body_));
}

bool Inquiry::for_each(const Bindings& known, Sink visit) {
  std::ranges::copy(known, body_.frame.begin());
  const Running running(context_, body_, Moment::now);
  const Muting muting(context_.runtime, true);
  return Executor(context_, body_).run(plan_, visit);
}

Bindings Inquiry::bindings() const {
  Bindings bindings(slots_);
  for (const Slot slot : body_.bound_at_end) {
    if (const std::size_t at = lang::index_of(slot); at < slots_) bindings[at] = body_.frame[at];
  }
  return bindings;
}

std::vector<FactRef> Inquiry::facts() const {
  std::vector<FactRef> facts;
  for (const Goal* goal : body_.fact_goals) {
    if (goal->current.kind != nullptr) facts.push_back(goal->current.lasting());
  }
  return facts;
}

Value evaluate(RuleProgram& program, const lang::Expression& expression, const Bindings& known) {
  Inquiry inquiry(program, {}, known, &expression);
  Value value;
  inquiry.for_each(known, [&] {
    value = inquiry.result();
    return false;
  });
  return value;
}

std::string last_error(Runtime& runtime) {
  try {
    runtime.raise();
  } catch (const RunFault& fault) {
    return fault.what();
  }
}

}  // namespace jertl::engine::explain
