// The match debugger: tells each step of a search, and where its best attempt failed.
#pragma once

#include "engine/oneshot/workspace.hpp"

namespace jertl::engine {

class Debugger final : public Tracer {
 public:
  /// `workspace` is compiled from `script` for Purpose::debugging.
  Debugger(Workspace& workspace, const Script& script, std::function<void(std::string_view line)> tell)
      : workspace_(workspace), files_(script.operation.files), tell_(std::move(tell)) {}

  /// `place` is where the subject stands in the input.
  void begin(Value subject, const std::string& place);
  void stepped(std::uint32_t address, Value focus, bool held) override;
  void resumed(std::uint32_t address, std::size_t width) override;
  /// For a search that found nothing.
  void explain_failure() const;

 private:
  struct Failure {
    std::size_t progress;
    Span span;
    std::string reason;
  };

  std::string shown(Value value) const;
  std::string source_of(Span span) const;
  std::string effect_of(const Instruction& instruction, Value focus) const;
  std::string reason_for(const Instruction& instruction, Value focus) const;

  Workspace& workspace_;
  const std::vector<lang::SourceFile>& files_;
  std::function<void(std::string_view)> tell_;
  std::size_t progress_ = 0;              // the steps of the present attempt that have held
  std::vector<std::size_t> progress_at_;  // the same after each instruction, by address
  std::optional<Failure> best_;
};

}  // namespace jertl::engine
