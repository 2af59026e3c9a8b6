// What the copies of one processor share: its scripts, their idle workspaces, and its warnings.
#pragma once

#include <map>
#include <mutex>

#include "engine/oneshot/workspace.hpp"

namespace jertl::engine {

/// A script, and the workspaces for it that are not in use.
struct Workshop {
  explicit Workshop(Script own) : script(std::move(own)) {}

  const Script script;
  // The processor's mutex guards the rest.
  std::vector<std::unique_ptr<Workspace>> idle;
  std::shared_ptr<Workshop> mirror;
};

/// Thread-safe.
class ProcessorState {
 public:
  /// Throws RulesError; but for a form whose calls take bindings, not yet for a variable that is not bound.
  ProcessorState(lang::Form form, std::string_view text, ProcessorOptions options);

  lang::Form form() const { return form_; }
  const ProcessorOptions& options() const { return options_; }

  /// For a call with the names of `bindings`. Throws RulesError.
  std::shared_ptr<Workshop> workshop_for(const boost::json::object& bindings);
  std::shared_ptr<Workshop> mirror_workshop(Workshop& workshop);

  std::unique_ptr<Workspace> borrow(Workshop& workshop);
  /// Also keeps the workspace's warnings.
  void give_back(Workshop& workshop, std::unique_ptr<Workspace> workspace);
  /// Takes the warnings that `workspace` has met, and keeps those for new places.
  void keep_warnings(Workspace& workspace, const Script& script);
  std::vector<Diagnostic> warnings() const;

 private:
  /// The caller holds the mutex.
  void note(const std::vector<lang::Diagnostic>& warnings, const Script& script);

  const lang::Form form_;
  const std::string text_;
  const ProcessorOptions options_;

  mutable std::mutex mutex_;
  std::map<std::vector<std::string>, std::shared_ptr<Workshop>> workshops_;  // by the names that calls add
  std::set<std::pair<Span, bool>> warned_;  // each place, and whether the compiler spoke of it
  std::vector<Diagnostic> warnings_;
};

}  // namespace jertl::engine
