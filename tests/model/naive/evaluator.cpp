// Transactions and the agenda. After every firing it derives everything again and lists every activation.
#include "tests/model/naive/evaluator.hpp"

#include <algorithm>
#include <tuple>

#include "lang/driver/compile.hpp"
#include "tests/model/naive/derivation.hpp"

namespace jertl::naive {
namespace {

std::string full_name(const lang::Rule& rule) { return rule.ruleset + "." + rule.name; }

void keep_only(std::set<std::string>& names, const std::vector<Activation>& holding, std::string Activation::*name) {
  std::erase_if(names, [&](const std::string& held) { return std::ranges::count(holding, held, name) == 0; });
}

}  // namespace

void Evaluator::use_rules(const std::string& text) {
  lang::Module module = lang::compile_module({"rules.jertl", text}, {});
  for (const lang::Diagnostic& diagnostic : module.diagnostics) {
    if (diagnostic.severity == lang::Severity::error)
      throw std::invalid_argument(lang::render(diagnostic, module.files));
  }
  std::erase_if(fired_,
                [&](const auto& entry) { return std::ranges::count(module.rules, entry.first, full_name) == 0; });
  module_ = std::make_shared<const lang::Module>(std::move(module));
}

bool Evaluator::declares_key(const std::string& kind) const {
  const lang::KindDeclaration* const declaration = declaration_of(*module_, kind);
  return declaration != nullptr && !declaration->key_fields.empty();
}

void Evaluator::add(const std::string& kind, const Json& value, const std::optional<Json>& key) {
  give(kind, fact_of(kind, value, key));
}

void Evaluator::remove(const std::string& kind, const Json& value, const std::optional<Json>& key) {
  given_[kind].erase(key ? *key : fact_of(kind, value, key).identity());
}

void Evaluator::call(const std::string& ruleset, const Json& arguments) {
  make_call(lang::call_kind(ruleset, arguments.as_array().size()), arguments, waiting_);
}

void Evaluator::drop(const std::string& ruleset, const Json& arguments) {
  remove(lang::call_kind(ruleset, arguments.as_array().size()), arguments);
}

void Evaluator::make_call(const std::string& kind, const Json& arguments, std::deque<Command>& queue) {
  if (std::ranges::count(module_->calls, kind, &lang::CallKind::kind) == 0) throw Failure("no rule takes the call");
  if (is_command(kind)) return queue.push_back({kind, arguments});
  add(kind, arguments);
}

bool Evaluator::is_command(const std::string& kind) const {
  return std::ranges::any_of(module_->calls,
                             [&](const lang::CallKind& call) { return call.kind == kind && call.command; });
}

bool Evaluator::takes_command(const lang::Rule& rule) const {
  return rule.has_parameters && is_command(std::get<lang::FactCondition>(rule.conditions.front().node).kind);
}

void Evaluator::run() {
  firings_ = 0;
  for (run_to_quiescence(false); !made_.empty() || !waiting_.empty();) {
    waiting_.insert(waiting_.begin(), made_.begin(), made_.end());
    made_.clear();
    const Command command = waiting_.front();
    waiting_.pop_front();
    add(command.kind, command.arguments);
    run_to_quiescence(true);
    remove(command.kind, command.arguments);
    run_to_quiescence(false);
  }
}

void Evaluator::run_to_quiescence(bool command_is_new) {
  for (;; command_is_new = false) {
    settle();
    std::optional<Activation> best;
    const auto rank = [](const Activation& offered) { return std::tie(offered.rule->priority, offered.recency); };
    for (const lang::Rule& rule : module_->rules) {
      if (!rule.acts) continue;
      const std::optional<Activation> offered = offer(unfired(rule, command_is_new));
      if (offered && (!best || rank(*offered) > rank(*best))) best = offered;
    }
    if (!best) return;
    fire(*best);
  }
}

void Evaluator::settle() {
  Memory next = derive(*module_, given_);
  const std::size_t now = ++clock_;
  for (auto& [kind, facts] : next) {
    for (auto& [identity, fact] : facts) {
      if (fact.given) continue;
      const auto old = memory_[kind].find(identity);
      const bool was_there = old != memory_[kind].end();
      fact.id = was_there ? old->second.id : ++clock_;
      fact.recency = was_there && same(old->second.value, fact.value) ? old->second.recency : now;
    }
  }
  memory_ = std::move(next);
}

std::vector<Activation> Evaluator::unfired(const lang::Rule& rule, bool command_is_new) {
  std::vector<Activation> holding = activations_of(rule, memory_);
  Refraction& fired = fired_[full_name(rule)];
  std::set<std::string>& lasting = command_occasions_[&rule];
  for (const Activation& activation : holding) {
    if (command_is_new) lasting.insert(activation.occasion);
  }
  keep_only(lasting, holding, &Activation::occasion);
  keep_only(fired.activations, holding, &Activation::identity);
  std::erase_if(holding, [&](const Activation& activation) {
    if (takes_command(rule) && !lasting.contains(activation.occasion)) return true;
    if (takes_command(rule) || rule.once) return fired.occasions.contains(activation.occasion);
    return fired.activations.contains(activation.identity);
  });
  return holding;
}

std::optional<Activation> Evaluator::offer(const std::vector<Activation>& activations) const {
  std::optional<Activation> best;
  Json least_by;
  for (const Activation& activation : activations) {
    const Json by = activation.rule->by ? Matching(memory_, activation.match).evaluate(*activation.rule->by) : Json();
    const auto beats_best = [&] {
      if (!same(by, least_by)) return ValueOrder()(by, least_by);
      if (activation.recency != best->recency) return activation.recency > best->recency;
      return ValueOrder()(activation.bindings, best->bindings);
    };
    if (best && !beats_best()) continue;
    best = activation;
    least_by = by;
  }
  return best;
}

void Evaluator::fire(const Activation& activation) {
  constexpr std::size_t kMostFirings = 100;
  if (++firings_ > kMostFirings) throw Endless("the agenda does not empty");
  Refraction& fired = fired_[full_name(*activation.rule)];
  fired.activations.insert(activation.identity);
  fired.occasions.insert(activation.occasion);

  Matching matching(memory_, activation.match);
  became_.clear();
  for (const lang::Conclusion& conclusion : activation.rule->conclusions) {
    if (const auto* call = std::get_if<lang::CallConclusion>(&conclusion.node)) {
      make_call(call->kind, matching.evaluate(*call->arguments), made_);
    } else {
      act(std::get<lang::Action>(conclusion.node), matching);
    }
  }
}

}  // namespace jertl::naive
