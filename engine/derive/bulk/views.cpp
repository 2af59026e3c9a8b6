#include "engine/derive/bulk/views.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/eval/muting.hpp"
#include "engine/join/batch/pipeline.hpp"
#include "engine/join/bulk/rule.hpp"
#include "engine/join/plan/planner.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

/// Equal for fact goals that give the same tuples. A fact goal's pattern has no guard or matcher.
std::string signature_of(const Goal& goal, const std::vector<Slot>& columns, Pool& pool) {
  std::string text = fmt::format("{} {} {}", goal.relation->kind.number, goal.key != nullptr, columns.size());
  std::vector<Slot> slots = columns;
  const auto add_slot = [&](Slot slot, Span) {
    if (std::ranges::count(slots, slot) == 0) slots.push_back(slot);
    text += fmt::format(" ${}", std::ranges::find(slots, slot) - slots.begin());
  };
  const auto describe =
      Overloaded{[&](const lang::Literal& node) { return std::to_string(constant_of(pool, node).word()); },
                 [](const lang::Splat& node) { return std::string(node.slot ? "named" : ""); },
                 [](const lang::ArrayPattern& node) { return std::to_string(node.elements.size()); },
                 [](const lang::Alternatives& node) { return std::to_string(node.choices.size()); },
                 [&](const lang::ObjectPattern& node) {
                   std::string keys = node.rest ? "open" : "";
                   for (const std::string& key : node.keys) keys += fmt::format(",{}", constant_of(pool, key).word());
                   return keys;
                 },
                 [](const auto&) { return std::string(); }};
  const auto add_pattern = [&](const lang::Pattern& part) {
    text += fmt::format(" {}:{}", part.node.index(), std::visit(describe, part.node));
  };
  for (const lang::PatternPtr& pattern : {goal.key, goal.pattern}) {
    if (pattern) lang::walk(*pattern, {.pattern = add_pattern, .slot = add_slot});
  }
  return text;
}

}  // namespace

store::Tuples& Views::add(Body& body, const std::vector<Goal*>& goals, const std::vector<Slot>& columns) {
  View* unshared = nullptr;
  View*& view = goals.size() == 1 ? by_signature_[signature_of(*goals.front(), columns, context_.pool)] : unshared;
  const auto width = static_cast<unsigned>(std::max<std::size_t>(columns.size(), 1));
  if (view == nullptr) view = &views_.emplace_back(View{body, goals, columns, store::Tuples(width)});
  return view->tuples;
}

void Views::fill() {
  const Muting muting(context_.runtime, true);
  const std::size_t errors = context_.runtime.tolerated();
  for (View& view : views_) {
    const Running running(context_, view.body, Moment::now);
    store::BigVector<Value> rows;
    Plan plan = make_plan(context_, view.body, view.goals, {});
    run_in_batches(context_, view.body, plan, [&](Frame frame) {
      for (const Slot slot : view.columns) rows.push_back(frame[lang::index_of(slot)]);
      if (view.columns.empty()) rows.push_back(Value::null());
      return !view.columns.empty();
    });
    if (context_.runtime.tolerated() != errors) throw bulk::MetError();
    const unsigned width = view.tuples.width();
    view.tuples = store::Tuples::from_rows(width, context_.memory.domain().add_rows(rows, width));
  }
}

}  // namespace jertl::engine
