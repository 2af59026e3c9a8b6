// Carries a call's values into a workspace, and its matches out.
#include "engine/oneshot/outcomes.hpp"

#include <algorithm>

#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

boost::json::value copy_out(Workspace& workspace, Value value) {
  store::reserve_copy(workspace.pool(), value, sizeof(boost::json::value), workspace.budget());
  return to_boost(workspace.pool(), value);
}

}  // namespace

Outcome::Outcome(std::shared_ptr<const CallRecord> call, std::size_t ordinal, boost::json::object found,
                 boost::json::value filled)
    : call_(std::move(call)), ordinal_(ordinal), found_(std::move(found)), filled_(std::move(filled)) {}

const boost::json::object& Outcome::bindings() const {
  if (call_->workshop->script.supplied.empty()) return found_;
  const std::lock_guard lock(mutex_);
  if (!bindings_) {
    boost::json::object all = call_->processor->options().bindings;
    for (const auto* more : {&call_->bindings, &found_}) {
      for (const auto& member : *more) all[member.key()] = member.value();
    }
    bindings_ = std::move(all);
  }
  return *bindings_;
}

const boost::json::value& Outcome::matched() const {
  const std::lock_guard lock(mutex_);
  if (!matched_) {
    OutcomeSource mirror(call_->processor, call_->processor->mirror_workshop(*call_->workshop),
                         call_->subject ? &*call_->subject : nullptr, call_->bindings);
    matched_ = mirror.fill(ordinal_);
  }
  return *matched_;
}

OutcomeSource::OutcomeSource(std::shared_ptr<ProcessorState> processor, std::shared_ptr<Workshop> workshop,
                             const boost::json::value* subject, const boost::json::object& bindings)
    : processor_(std::move(processor)), workshop_(std::move(workshop)) {
  const Script& script = workshop_->script;
  try {
    workspace_ = processor_->borrow(*workshop_);
    for (const auto& member : bindings) {
      const auto name = std::ranges::find(script.supplied, std::string_view(member.key()));
      supplied_slots_.push_back(static_cast<std::size_t>(name - script.supplied.begin()));
      workspace_->supply(supplied_slots_.back(), intern(workspace_->pool(), member.value()));
    }
    if (subject != nullptr) subject_ = intern(workspace_->pool(), *subject);
    workspace_->start(subject_);
  } catch (...) {
    rethrow_as_public(script.operation.files, Activity::reading);
  }
}

OutcomeSource::~OutcomeSource() {
  try {
    if (workspace_) processor_->give_back(*workshop_, std::move(workspace_));
  } catch (const std::exception&) {
    workspace_.reset();  // the next call makes another
  }
}

/// A failure ends the search, and drops the workspace with whatever it has piled up.
template <class Work>
auto OutcomeSource::run(Work work) {
  try {
    workspace_->budget().restart();
    auto result = work(*workspace_);
    processor_->keep_warnings(*workspace_, workshop_->script);
    return result;
  } catch (...) {
    processor_->keep_warnings(*std::exchange(workspace_, nullptr), workshop_->script);
    rethrow_as_public(workshop_->script.operation.files, Activity::running);
  }
}

std::shared_ptr<const CallRecord> OutcomeSource::record() {
  if (record_) return record_;
  CallRecord call{processor_, workshop_};
  if (!subject_.is_none()) call.subject = to_boost(workspace_->pool(), subject_);
  for (const std::size_t slot : supplied_slots_) {
    call.bindings[workshop_->script.supplied[slot]] = to_boost(workspace_->pool(), workspace_->binding(slot));
  }
  return record_ = std::make_shared<const CallRecord>(std::move(call));
}

std::shared_ptr<const Outcome> OutcomeSource::next() {
  if (!workspace_) return nullptr;
  auto outcome = run([&](Workspace& workspace) -> std::shared_ptr<const Outcome> {
    if (!workspace.next()) return nullptr;
    boost::json::object found;
    for (const std::size_t slot : workspace.binding_slots().subspan(workshop_->script.supplied.size())) {
      found[workspace.clause().variables[slot].name] = copy_out(workspace, workspace.binding(slot));
    }
    const bool fills = processor_->form() == lang::Form::transform || processor_->form() == lang::Form::inference;
    return std::make_shared<const Outcome>(record(), found_++, std::move(found),
                                           fills ? copy_out(workspace, workspace.filled()) : nullptr);
  });
  if (!outcome) processor_->give_back(*workshop_, std::move(workspace_));
  return outcome;
}

boost::json::value OutcomeSource::fill(std::size_t ordinal) {
  return run([&](Workspace& workspace) -> boost::json::value {
    for (std::size_t count = 0; count <= ordinal; ++count) {
      if (!workspace.next()) return nullptr;
    }
    return copy_out(workspace, workspace.filled());
  });
}

std::shared_ptr<const Outcome> next_outcome(OutcomeSource& source) { return source.next(); }

}  // namespace jertl::engine
