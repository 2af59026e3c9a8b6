// The facts against which the suspects of one run are tried.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/bridge/compiled_rules.hpp"
#include "engine/eval/runtime.hpp"
#include "engine/session/diagnose/checks.hpp"

namespace jertl::engine::diagnose {

class Evidence {
 public:
  struct Sample {
    std::vector<SampledFact> facts;  // the new ones first, in an order that no plan affects
    bool is_whole = false;
  };

  /// With `needs_new`, a mistake counts only if a fact that this transaction made takes part in it.
  Evidence(Census& census, const CompiledRules& rules, store::Budget& budget, std::size_t max_depth, bool needs_new)
      : census_(census), rules_(rules), budget_(budget), max_depth_(max_depth), needs_new_(needs_new) {}

  Census& census() const { return census_; }
  Pool& pool() const { return census_.pool(); }
  const lang::Module& module() const { return rules_.module; }
  store::Budget& budget() const { return budget_; }
  /// A muted one, apart from the session's. It lasts until forget_runtime().
  Runtime& runtime();
  void forget_runtime() { runtime_.reset(); }
  bool counts(bool involves_new) const { return involves_new || !needs_new_; }

  /// Lives as long as the evidence.
  const Sample& sample(WatchedKind& kind);
  /// Visits the values at `position` in `fact`, unless the rest of the pattern says that it is not meant.
  void visit_values(const Position& position, const SampledFact& fact, store::FunctionRef<void(Value)> visit) const;

  std::string spell(Value value) const;
  void warn(Span span, std::string message, std::string hint);
  std::vector<lang::Diagnostic>& warnings() { return warnings_; }

 private:
  bool is_meant(const lang::Pattern& container, Value whole, Step step) const;

  Census& census_;
  const CompiledRules& rules_;
  store::Budget& budget_;
  std::size_t max_depth_;
  std::optional<Runtime> runtime_;
  bool needs_new_;
  std::map<const WatchedKind*, Sample> samples_;
  std::vector<lang::Diagnostic> warnings_;
};

// Whether the census leaves room for a mistake.
bool is_suspect(const FieldCheck& check);
bool is_suspect(const MeetingCheck& check);
bool is_suspect(const OrderCheck& check);
bool is_suspect(const KeepCheck& check);
inline bool is_suspect(const TotalCheck& /*check*/) { return true; }

// Each warns of the mistakes that it finds.
void examine(const FieldCheck& check, Evidence& evidence);
void examine(const MeetingCheck& check, Evidence& evidence);
void examine(const OrderCheck& check, Evidence& evidence);
void examine(const KeepCheck& check, Evidence& evidence);
void examine(const TotalCheck& check, Evidence& evidence);

}  // namespace jertl::engine::diagnose
