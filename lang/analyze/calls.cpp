// Finds the calls that rules take, which of them are commands, and so which rules act.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "lang/analyze/analyze.hpp"

namespace jertl::lang {
namespace {

template <class Sort>
bool concludes(const Rule& rule) {
  return std::ranges::any_of(rule.conclusions,
                             [](const Conclusion& each) { return std::holds_alternative<Sort>(each.node); });
}

class CallAnalysis {
 public:
  CallAnalysis(Module& module, const std::set<std::string>& unreadable, Report& report)
      : module_(module), unreadable_(unreadable), report_(report) {}

  void run() {
    for (const Rule& rule : module_.rules) add_taker(rule);
    callers_.resize(module_.calls.size());
    for (Rule& rule : module_.rules) {
      for (const std::size_t call : calls_made(rule.conclusions)) {
        callers_[call].push_back(&rule);
        ++commands_made_[&rule];
      }
    }
    for (const Test& test : module_.tests) calls_made(test.actions);
    find_commands();
    for (Rule& rule : module_.rules) {
      rule.acts = concludes<Action>(rule) || commands_made_[&rule] > 0;
      check_sort(rule);
    }
  }

 private:
  void add_taker(const Rule& rule) {
    if (!rule.has_parameters) return;
    const auto& parameters = std::get<FactCondition>(rule.conditions.front().node);
    const auto [place, is_new] = numbers_.emplace(parameters.kind, module_.calls.size());
    const std::size_t arity = std::get<ArrayPattern>(parameters.pattern.node).elements.size();
    if (is_new) module_.calls.push_back({parameters.kind, rule.ruleset, arity, true});
    takes_.emplace(&rule, place->second);
  }

  std::vector<std::size_t> calls_made(const std::vector<Conclusion>& conclusions) {
    std::vector<std::size_t> calls;
    for (const Conclusion& conclusion : conclusions) {
      const auto* call = std::get_if<CallConclusion>(&conclusion.node);
      if (call == nullptr) continue;
      if (const auto found = numbers_.find(call->kind); found != numbers_.end()) {
        calls.push_back(found->second);
      } else {
        refuse_call(*call, conclusion.span);
      }
    }
    return calls;
  }

  void refuse_call(const CallConclusion& call, Span span) {
    const std::string ruleset = call.kind.substr(0, call.kind.rfind('/'));
    if (unreadable_.contains(ruleset)) return;
    Hints hints;
    const std::string prefix = ruleset + '/';
    for (auto other = numbers_.lower_bound(prefix); other != numbers_.end() && other->first.starts_with(prefix);
         ++other) {
      hints.push_back(
          fmt::format("`{}` has a rule for {}", ruleset, count_arguments(module_.calls[other->second].arity)));
    }
    if (hints.empty()) hints = report_.suggest(ruleset, [&] { return ruleset_names(); });
    const std::size_t arity = std::get<ArrayExpression>(call.arguments->node).elements.size();
    report_.error(span, fmt::format("no rule takes a call of `{}` with {}", ruleset, count_arguments(arity)),
                  std::move(hints));
  }

  std::vector<std::string> ruleset_names() const {
    std::vector<std::string> names;
    for (const CallKind& call : module_.calls) names.push_back(call.ruleset);
    return names;
  }

  /// Every call starts as a command, so a cycle of rules that only call stays one. It stops being one when a
  /// deriving rule takes it, or when it leads to no action at all.
  void find_commands() {
    std::vector<std::size_t> demoted = calls_that_never_act();
    for (const auto& [rule, call] : takes_) {
      if (derives(*rule)) demoted.push_back(call);
    }
    while (!demoted.empty()) {
      const std::size_t call = demoted.back();
      demoted.pop_back();
      if (!std::exchange(module_.calls[call].command, false)) continue;
      for (const Rule* caller : callers_[call]) {
        --commands_made_[caller];
        if (takes_.contains(caller) && derives(*caller)) demoted.push_back(takes_.at(caller));
      }
    }
  }

  bool derives(const Rule& rule) {
    return !concludes<Action>(rule) && (concludes<Derivation>(rule) || commands_made_[&rule] == 0);
  }

  std::vector<std::size_t> calls_that_never_act() const {
    std::vector<bool> leads_to_action(module_.calls.size());
    std::vector<std::size_t> pending;
    for (const auto& [rule, call] : takes_) {
      if (concludes<Action>(*rule)) pending.push_back(call);
    }
    while (!pending.empty()) {
      const std::size_t call = pending.back();
      pending.pop_back();
      if (leads_to_action[call]) continue;
      leads_to_action[call] = true;
      for (const Rule* caller : callers_[call]) {
        if (takes_.contains(caller)) pending.push_back(takes_.at(caller));
      }
    }
    for (std::size_t call = 0; call < leads_to_action.size(); ++call) {
      if (!leads_to_action[call]) pending.push_back(call);
    }
    return pending;
  }

  void check_sort(const Rule& rule) {
    if (!rule.acts && !rule.conclusions.empty() && (rule.once || rule.by)) {
      report_.warn(rule.span,
                   fmt::format("`{}` has no effect on the deriving rule `{}`", rule.once ? "once" : "by", rule.name),
                   {"remove it, or conclude with `:+` to make this an action rule"});
    }
    for (const Conclusion& conclusion : rule.conclusions) {
      if (!rule.acts || !std::holds_alternative<Derivation>(conclusion.node)) continue;
      report_.error(conclusion.span,
                    fmt::format("`:=` derives a fact, but the rule `{}` acts: it {}", rule.name,
                                concludes<Action>(rule) ? "changes given facts" : "makes a command"),
                    {"write `:+` to give the fact for good, or derive it in a rule of its own"});
    }
  }

  Module& module_;
  const std::set<std::string>& unreadable_;
  Report& report_;
  std::map<std::string, std::size_t> numbers_;  // a call's kind -> its place in Module::calls
  std::map<const Rule*, std::size_t> takes_;
  std::map<const Rule*, std::size_t> commands_made_;
  std::vector<std::vector<const Rule*>> callers_;  // by call
};

}  // namespace

std::string call_kind(const std::string& ruleset, std::size_t arity) { return fmt::format("{}/{}", ruleset, arity); }

void analyze_calls(Module& module, const std::set<std::string>& unreadable, Report& report) {
  CallAnalysis(module, unreadable, report).run();
}

}  // namespace jertl::lang
