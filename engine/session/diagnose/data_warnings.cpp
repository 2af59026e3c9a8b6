// Decides when to look, and at what.
#include "engine/session/diagnose/data_warnings.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <set>
#include <utility>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/session/diagnose/evidence.hpp"
#include "engine/session/diagnose/unfilled_kinds.hpp"

namespace jertl::engine {
namespace {

// A session that tells each warning once looks at its first runs, at some later ones, and at all the larger ones.
constexpr std::size_t kFirstRuns = 1024;
constexpr std::size_t kRunsBetweenLooks = 256;
constexpr std::size_t kFactsWorthALook = 64;
/// A suspect that proves innocent is tried again at the first few changes of its kinds, and then ever more rarely.
constexpr std::size_t kFirstLooks = 8;
constexpr std::size_t kFactsInASmallKind = 256;
constexpr std::uint64_t kWorkForOneRun = 600'000;  // in the budget's units

}  // namespace

class DataWarnings::Analysis {
 public:
  Analysis(const Rules& rules, Memory& memory, store::Budget& budget, const Options& options)
      : rules_(rules),
        compiled_(Access::compiled(rules_)),
        budget_(budget),
        options_(options),
        census_(memory),
        checks_(compiled_.module, census_),
        unfilled_(compiled_.module),
        kinds_of_(checks_.all.size()) {
    for (auto& [name, kind] : census_.kinds()) {
      for (const std::size_t check : kind.checks) kinds_of_[check].push_back(&kind);
    }
  }

  bool is_of(const Rules& rules) const { return &Access::compiled(rules) == &compiled_; }

  std::vector<lang::Diagnostic> look(const Run& run, bool more_may_come) {
    ++look_;
    is_any_due_ = false;
    if (run.rules_change) {
      for (auto& [name, kind] : census_.kinds()) look_at(kind, true);
    } else {
      for (const Kind* table : census_.memory().changed_in_transaction()) {
        if (diagnose::WatchedKind* kind = census_.find(*table)) look_at(*kind, false);
      }
    }
    for (; !changed_.empty(); changed_.pop_back()) {
      for (const std::size_t check : changed_.back()->checks) reconsider(check);
    }
    std::vector<lang::Diagnostic> warnings;
    if (is_any_due_ && !suspects_.empty()) warnings = try_suspects(run.rules_change);

    const std::size_t kinds = census_.memory().kinds().size();
    const bool has_new_kinds = std::exchange(known_kinds_, kinds) != kinds;
    if (run.is_first || (more_may_come && has_new_kinds && !unfilled_.is_settled()))
      std::ranges::move(unfilled_.warnings(census_.memory(), more_may_come), std::back_inserter(warnings));

    if (!tells_once()) warned_.clear();
    std::erase_if(warnings, [&](const lang::Diagnostic& warning) { return !warned_.insert(warning.span).second; });
    return warnings;
  }

 private:
  bool tells_once() const { return options_.warnings == WarningMode::once; }

  void look_at(diagnose::WatchedKind& kind, bool is_all_new) {
    using Scope = diagnose::Census::Scope;
    if (kind.checks.empty() || kind.changed_in_look == look_) return;
    const std::size_t size = diagnose::count_facts(census_.memory(), *kind.table);
    const bool has_grown = is_all_new || !kind.is_surveyed || size > 2 * kind.surveyed_size;
    const bool is_replaced = !tells_once() && diagnose::count_new_facts(*kind.table) >= size;
    const bool has_changed = survey(kind, is_replaced ? Scope::afresh
                                          : has_grown ? Scope::all_facts
                                                      : Scope::new_facts);
    if (has_changed || has_grown) changed_.push_back(&kind);
    ++kind.looks;
    const bool is_time = kind.looks <= kFirstLooks || std::has_single_bit(kind.looks);
    if (has_changed || has_grown || is_time || (!tells_once() && size <= kFactsInASmallKind)) kind.due_in_look = look_;
    kind.changed_in_look = look_;
    is_any_due_ = is_any_due_ || kind.due_in_look == look_ || !tells_once();
  }

  bool survey(diagnose::WatchedKind& kind, diagnose::Census::Scope scope) {
    if (scope != diagnose::Census::Scope::new_facts) {
      kind.is_surveyed = true;
      kind.surveyed_size = diagnose::count_facts(census_.memory(), *kind.table);
    }
    return census_.survey(kind, scope);
  }

  // A kind that is surveyed only for another's sake counts as grown when it next changes.
  void reconsider(std::size_t check) {
    for (diagnose::WatchedKind* kind : kinds_of_[check]) {
      if (kind->is_surveyed) continue;
      survey(*kind, diagnose::Census::Scope::all_facts);
      kind->surveyed_size = 0;
    }
    const auto is_suspect = [](const auto& one) { return diagnose::is_suspect(one); };
    if (!convicted_.contains(check) && std::visit(is_suspect, checks_.all[check])) {
      suspects_.insert(check);
    } else {
      suspects_.erase(check);
    }
  }

  // A total is always a suspect, and is not worth a trial in every transaction on large kinds.
  bool is_due(std::size_t check) const {
    const bool is_at_each_change = !tells_once() && !std::holds_alternative<diagnose::TotalCheck>(checks_.all[check]);
    return std::ranges::any_of(kinds_of_[check], [&](const diagnose::WatchedKind* kind) {
      return (is_at_each_change ? kind->changed_in_look : kind->due_in_look) == look_;
    });
  }

  std::vector<lang::Diagnostic> try_suspects(bool rules_change) {
    diagnose::Evidence evidence(census_, compiled_, budget_, options_.limits.max_depth, !tells_once() && !rules_change);
    const std::uint64_t deadline = budget_.work() + kWorkForOneRun;
    for (auto suspect = suspects_.begin(); suspect != suspects_.end() && budget_.work() < deadline;) {
      const std::size_t before = evidence.warnings().size();
      if (is_due(*suspect)) {
        std::visit([&](const auto& check) { diagnose::examine(check, evidence); }, checks_.all[*suspect]);
        evidence.forget_runtime();
      }
      const bool is_done = tells_once() && evidence.warnings().size() != before &&
                           !std::holds_alternative<diagnose::OrderCheck>(checks_.all[*suspect]);
      if (is_done) convicted_.insert(*suspect);
      suspect = is_done ? suspects_.erase(suspect) : std::next(suspect);
    }
    return std::move(evidence.warnings());
  }

  const Rules rules_;
  const CompiledRules& compiled_;
  store::Budget& budget_;
  const Options& options_;
  diagnose::Census census_;
  diagnose::Checks checks_;
  diagnose::UnfilledKinds unfilled_;
  std::vector<std::vector<diagnose::WatchedKind*>> kinds_of_;  // by check

  std::vector<diagnose::WatchedKind*> changed_;  // whose checks are yet to be reconsidered
  std::set<std::size_t> suspects_, convicted_;
  std::set<Span> warned_;
  std::size_t look_ = 0;
  std::size_t known_kinds_ = 0;
  bool is_any_due_ = false;
};

DataWarnings::DataWarnings(Memory& memory, store::Budget& budget, const Options& options)
    : memory_(memory), budget_(budget), options_(options) {}

DataWarnings::~DataWarnings() = default;

bool DataWarnings::deserves_a_look(const Run& run) const {
  if (run.is_first || options_.warnings != WarningMode::once || runs_ <= kFirstRuns || runs_ % kRunsBetweenLooks == 0)
    return true;
  return std::ranges::any_of(memory_.changed_in_transaction(),
                             [](const Kind* table) { return diagnose::count_new_facts(*table) >= kFactsWorthALook; });
}

std::vector<lang::Diagnostic> DataWarnings::after(const Run& run) {
  runs_ = run.is_first ? 1 : runs_ + 1;
  if (!deserves_a_look(run)) return {};
  if (!analysis_ || !analysis_->is_of(run.rules))
    analysis_ = std::make_unique<Analysis>(run.rules, memory_, budget_, options_);
  return analysis_->look(run, more_may_come_);
}

}  // namespace jertl::engine
