#include "engine/join/batch/pipeline.hpp"

#include "engine/join/batch/fact_stage.hpp"
#include "engine/join/batch/pattern_stages.hpp"
#include "engine/join/plan/executor.hpp"

namespace jertl::engine {
namespace batch {
namespace {

/// A test or an assignment.
template <class Filter>
class Evaluate final : public Stage {
 public:
  Evaluate(Course& course, Filter& step) : Stage(course), step_(step) {}

  bool take(Batch batch) override {
    Body& body = course().body;
    return pass_if(batch, [&](std::size_t at) {
      body.in_batch = batch.subspan(at);
      return Executor(course().context, body, batch[at]).passes(step_);
    });
  }

 private:
  Filter& step_;
};

/// A `not`, or an `exists` that binds nothing.
class AskExistence final : public Stage {
 public:
  AskExistence(Course& course, ExistenceStep& step)
      : Stage(course),
        inner_(course.context, course.body, step.inner, true),
        wanted_(step.goal->form == Goal::Form::exists) {}

  bool take(Batch batch) override {
    const auto go_on = [](Frame) { return true; };
    return inner_.run(batch, go_on, course().last_work) &&
           pass_if(batch, [this](std::size_t at) { return inner_.has_match(at) == wanted_; });
  }

 private:
  Pipeline inner_;
  bool wanted_;
};

/// Any other step.
class Execute final : public Spreader {
 public:
  Execute(Course& course, Step& step) : Spreader(course), step_(step) {
    if (const auto* fact = std::get_if<FactStep>(&step.node)) add_goal(*fact->goal);
    if (const auto* choice = std::get_if<ChoiceStep>(&step.node)) add_goal(*choice->goal);
    if (const auto* existence = std::get_if<ExistenceStep>(&step.node)) add_goal(*existence->goal);
  }

  bool take(Batch batch) override {
    Body& body = course().body;
    return spread(batch, [&](std::size_t at) {
      body.in_batch = batch.subspan(at, 1);
      Executor(course().context, body, batch[at]).run({&step_, 1}, [&] { return add_match(batch[at]); });
    });
  }

 private:
  struct OwnGoal {
    Goal* goal;
    std::size_t place;
    Kind* kind = nullptr;
  };

  void add_goal(const Goal& goal) {
    Body& body = course().body;
    if (goal.form == Goal::Form::fact)
      goals_.push_back({*std::ranges::find(body.fact_goals, &goal), body.place_of_row(goal)});
    for (const Scope& scope : goal.inner) {
      for (const Goal& part : scope) add_goal(part);
    }
  }

  /// Earlier matches may be passed on meanwhile, and a message about them must not name the present facts.
  bool add_match(Frame from) {
    for (OwnGoal& own : goals_) own.kind = std::exchange(own.goal->current.kind, nullptr);
    const bool goes_on = add(from, [this](Frame frame) {
      for (const auto& [goal, place, kind] : goals_) {
        if (goal->relation != nullptr && kind == &goal->relation->kind)
          frame[place] = Value::from_word(goal->current.row);
      }
    });
    for (const OwnGoal& own : goals_) own.goal->current.kind = own.kind;
    return goes_on;
  }

  Step& step_;
  std::vector<OwnGoal> goals_;
};

class Finish final : public Stage {
 public:
  Finish(Course& course, const FrameSink* const& sink) : Stage(course), sink_(sink) {}

  bool take(Batch batch) override {
    for (; !batch.empty(); batch = batch.subspan(1)) {
      course().has_match[course().origin_of(batch.front())] = true;
      course().body.in_batch = batch;
      if (!(*sink_)(batch.front())) return false;
    }
    return true;
  }

 private:
  const FrameSink* const& sink_;
};

/// Puts Body::in_batch back as it was, also after a fault.
class BatchInHand {
 public:
  explicit BatchInHand(Body& body) : body_(body), former_(body.in_batch) {}
  BatchInHand(const BatchInHand&) = delete;
  BatchInHand& operator=(const BatchInHand&) = delete;
  ~BatchInHand() { body_.in_batch = former_; }

 private:
  Body& body_;
  std::span<const Frame> former_;
};

}  // namespace

Pipeline::Pipeline(Context& context, Body& body, Plan& plan, bool wants_first)
    : course_{context, body, wants_first, static_cast<Place>(body.frame.size() + body.fact_goals.size())} {
  for (Step& step : plan) add_step(step);
  stages_.push_back(std::make_unique<Finish>(course_, sink_));
  for (std::size_t at = 1; at < stages_.size(); ++at) stages_[at - 1]->lead_to(*stages_[at]);
}

void Pipeline::add_step(Step& step) {
  const auto add = [this](std::unique_ptr<Stage> stage) {
    stages_.push_back(std::move(stage));
    return true;
  };
  const auto add_own_stages =
      Overloaded{[&](FactStep& fact) { return add_fact_step(course_, fact, stages_); },
                 [&](MatchStep& match) {
                   add_pattern(course_, match.pattern, static_cast<Place>(match.goal->target), stages_);
                   return true;
                 },
                 [&](TestStep& test) { return add(std::make_unique<Evaluate<TestStep>>(course_, test)); },
                 [&](AssignStep& assign) { return add(std::make_unique<Evaluate<AssignStep>>(course_, assign)); },
                 [&](ExistenceStep& exists) {
                   return exists.binds.empty() && add(std::make_unique<AskExistence>(course_, exists));
                 },
                 [](auto&) { return false; }};
  if (!std::visit(add_own_stages, step.node)) add(std::make_unique<Execute>(course_, step));
}

bool Pipeline::run(std::span<const Frame> starts, FrameSink sink, std::uint64_t last_work) {
  const BatchInHand in_hand(course_.body);
  const std::size_t stride = stride_for(course_.width);
  if (room_.size() < starts.size() * stride) room_.resize(starts.size() * stride);
  std::array<Frame, kMostMatches> frames;
  for (std::size_t at = 0; at < starts.size(); ++at) {
    frames[at] = &room_[at * stride];
    for (std::size_t word = 0; word < course_.origin; word += Course::kWordsInAMove)
      std::memcpy(frames[at] + word, starts[at] + word, Course::kWordsInAMove * sizeof(Value));
    frames[at][course_.origin] = Value::from_word(static_cast<std::uint32_t>(at));
  }
  std::fill_n(course_.has_match.begin(), starts.size(), false);
  course_.last_work = last_work;
  sink_ = &sink;
  return stages_.front()->take(std::span(frames).first(starts.size()));
}

}  // namespace batch

bool run_in_batches(Context& context, Body& body, Plan& plan, FrameSink sink) {
  const auto has_many_facts = [&](const Goal* goal) {
    return goal->relation != nullptr && goal->relation->size() >= context.memory.thresholds.batch;
  };
  if (std::ranges::none_of(body.fact_goals, has_many_facts))
    return Executor(context, body).run(plan, [&] { return sink(body.frame.data()); });
  std::vector<Value> start = body.frame;
  start.resize(batch::stride_for(body.frame.size() + body.fact_goals.size()));
  return batch::Pipeline(context, body, plan).run(std::array{start.data()}, sink);
}

}  // namespace jertl::engine
