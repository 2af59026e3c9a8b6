#include "engine/join/aggregate/shared_result.hpp"

#include "engine/join/delta/dispatcher.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

std::vector<const Collection*> collections_in(const lang::Expression& expression, const Body& body) {
  std::vector<const Collection*> found;
  lang::walk(expression, {.expression = [&](const lang::Expression& part) {
               if (const Collection* collection = body.collection_of(part)) found.push_back(collection);
             }});
  return found;
}

/// An `@` inside a pattern's guard is that pattern's own.
bool reads_focus(const lang::Expression& expression) {
  std::vector<const lang::Expression*> own;
  bool found = false;
  const auto note_own = [&](const lang::Pattern& pattern) {
    if (!std::holds_alternative<lang::GuardPattern>(pattern.node)) return;
    lang::walk(pattern, {.expression = [&](const lang::Expression& part) { own.push_back(&part); }});
  };
  lang::walk(expression, {.pattern = note_own, .expression = [&](const lang::Expression& part) {
                            found = found || (std::holds_alternative<lang::Focus>(part.node) &&
                                              std::ranges::count(own, &part) == 0);
                          }});
  return found;
}

void add_relations(const Scope& scope, std::vector<const Relation*>& relations) {
  for (const Goal& goal : scope) {
    if (goal.form == Goal::Form::fact) relations.push_back(goal.relation);
    for (const Scope& inner : goal.inner) add_relations(inner, relations);
  }
}

class Results final : public StepFollower {
 public:
  struct Table {
    store::TupleSet questions;
    std::vector<Value> answers;
  };

  Results(Context& context, std::vector<const Relation*> relations)
      : context_(context), relations_(std::move(relations)) {}

  /// Those for the context's moment.
  Table& table() {
    catch_up();
    return changed_in_ != 0 && context_.moment == Moment::now ? now_ : before_;
  }

  void catch_up() override {
    const std::uint64_t epoch = context_.memory.epoch();
    // No step tells of the changes of an outside source, or of those that `k@` sees.
    const bool is_unseen = std::ranges::any_of(
        relations_, [](const Relation* relation) { return relation == nullptr || relation->kind.outside != nullptr; });
    const bool has_moved_on = changed_in_ != 0 && changed_in_ != epoch;
    if (std::exchange(era_, context_.memory.era()) != context_.memory.era() || (has_moved_on && is_unseen)) {
      before_ = now_ = {};
    } else if (has_moved_on) {
      before_ = std::exchange(now_, {});
    }
    const auto changes = [](const Relation* relation) { return has_changes(*relation); };
    changed_in_ = is_unseen || std::ranges::any_of(relations_, changes) ? epoch : 0;
  }

 private:
  Context& context_;
  std::vector<const Relation*> relations_;
  Table before_, now_;  // the latter only while a kind is changing
  std::uint64_t era_ = 0;
  std::uint64_t changed_in_ = 0;  // an epoch
};

class SharedResult final : public Evaluator::Node {
 public:
  SharedResult(Context& context, const Body& body, const Formula& expression, Evaluator inner, std::vector<Slot> needs)
      : context_(context), inner_(std::move(inner)), needs_(std::move(needs)), reads_focus_(reads_focus(*expression)) {
    for (const Collection* collection : collections_in(*expression, body)) add_relations(collection->scope, relations_);
  }

  Value evaluate(Frame frame, Value focus) const override {
    constexpr std::uint64_t kWorthRemembering = 32;
    if (results_) {
      Results::Table& table = results_->table();
      const std::uint32_t known = table.questions.find(question(frame, focus));
      if (known != store::TupleSet::kAbsent) return table.answers[known];
    }
    const std::uint64_t work = own_work();
    const std::size_t errors = context_.runtime.tolerated();
    const Value answer = inner_(frame, focus);
    if (answer.is_none() || own_work() - work < kWorthRemembering) return answer;
    if (context_.runtime.tolerated() != errors && is_muted()) return answer;
    if (!results_) context_.add_follower(results_ = std::make_shared<Results>(context_, relations_));
    Results::Table& table = results_->table();
    if (table.questions.insert(question(frame, focus)).second) table.answers.push_back(answer);
    return answer;
  }

 private:
  std::uint64_t own_work() const { return context_.budget.work() - context_.work_ahead; }

  bool is_muted() const {
    const bool muted = context_.runtime.mute(true);
    context_.runtime.mute(muted);
    return muted;
  }

  std::span<const Value> question(Frame frame, Value focus) const {
    question_.assign(1, reads_focus_ ? focus : Value::none());
    for (const Slot slot : needs_) question_.push_back(frame[lang::index_of(slot)]);
    return question_;
  }

  Context& context_;
  Evaluator inner_;
  std::vector<Slot> needs_;
  bool reads_focus_;
  std::vector<const Relation*> relations_;
  mutable std::shared_ptr<Results> results_;
  mutable std::vector<Value> question_;
};

}  // namespace

Evaluator share_result(Context& context, const Body& body, const Formula& expression, Evaluator inner,
                       const Bound& bound) {
  std::vector<Slot> group;
  for (const Collection* collection : collections_in(*expression, body)) add_slots(group, collection->needs);
  std::vector<Slot> needs = lang::slots_of(*expression);
  std::erase_if(needs, [&](Slot slot) { return !is_bound(bound, slot); });
  if (!all_among(needs, group)) return inner;
  return Evaluator(std::make_unique<const SharedResult>(context, body, expression, std::move(inner), std::move(needs)));
}

}  // namespace jertl::engine
