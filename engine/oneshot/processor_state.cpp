// Which names start bound decides what an operation means, so it is compiled once for each list of them.
#include "engine/oneshot/processor_state.hpp"

#include <algorithm>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/bridge/warning_mode.hpp"

namespace jertl::engine {
namespace {

constexpr std::size_t kMostWorkshops = 64;

bool needs_only_bindings(const RulesError& error) {
  return std::ranges::all_of(error.diagnostics(), [](const Diagnostic& diagnostic) {
    return !diagnostic.is_error || diagnostic.message.find("is not bound") != std::string::npos;
  });
}

}  // namespace

ProcessorState::ProcessorState(lang::Form form, std::string_view text, ProcessorOptions options)
    : form_(form), text_(text), options_(std::move(options)) {
  try {
    workshop_for({});
  } catch (const RulesError& error) {
    if (form == lang::Form::pattern || form == lang::Form::transform || !needs_only_bindings(error)) throw;
  }
}

std::shared_ptr<Workshop> ProcessorState::workshop_for(const boost::json::object& bindings) {
  std::vector<std::string> added;
  for (const auto& member : bindings) {
    if (!options_.bindings.contains(member.key())) added.emplace_back(member.key());
  }
  const std::lock_guard lock(mutex_);
  if (const auto known = workshops_.find(added); known != workshops_.end()) return known->second;

  Script script;
  for (const auto& member : options_.bindings) script.supplied.emplace_back(member.key());
  script.supplied.insert(script.supplied.end(), added.begin(), added.end());
  script.operation = compile_operation(Access::compiled(options_.module), form_, text_, options_.name, script.supplied,
                                       options_.options.limits.max_depth);
  note(script.operation.diagnostics, script);
  if (!script.operation.diagnostics.empty()) refuse_warnings<RulesError>(options_.options, warnings_);
  if (workshops_.size() == kMostWorkshops) workshops_.clear();
  return workshops_[added] = std::make_shared<Workshop>(std::move(script));
}

std::shared_ptr<Workshop> ProcessorState::mirror_workshop(Workshop& workshop) {
  const std::lock_guard lock(mutex_);
  if (!workshop.mirror) workshop.mirror = std::make_shared<Workshop>(mirror_of(workshop.script));
  return workshop.mirror;
}

std::unique_ptr<Workspace> ProcessorState::borrow(Workshop& workshop) {
  if (const std::lock_guard lock(mutex_); !workshop.idle.empty()) {
    std::unique_ptr<Workspace> workspace = std::move(workshop.idle.back());
    workshop.idle.pop_back();
    return workspace;
  }
  return std::make_unique<Workspace>(workshop.script, options_);
}

void ProcessorState::give_back(Workshop& workshop, std::unique_ptr<Workspace> workspace) {
  keep_warnings(*workspace, workshop.script);
  workspace->reset();
  const std::lock_guard lock(mutex_);
  workshop.idle.push_back(std::move(workspace));
}

void ProcessorState::keep_warnings(Workspace& workspace, const Script& script) {
  const std::vector<lang::Diagnostic> warnings = workspace.runtime().take_warnings();
  if (warnings.empty()) return;
  const std::lock_guard lock(mutex_);
  note(warnings, script);
}

void ProcessorState::note(const std::vector<lang::Diagnostic>& warnings, const Script& script) {
  const bool from_compiler = &warnings == &script.operation.diagnostics;
  for (const lang::Diagnostic& warning : warnings) {
    if (warned_.emplace(warning.span, from_compiler).second) {
      warnings_.push_back(to_public(warning, script.operation.files));
    }
  }
}

std::vector<Diagnostic> ProcessorState::warnings() const {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

}  // namespace jertl::engine
