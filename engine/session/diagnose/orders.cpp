// Tries the rules that put values in order, and shows a judge all that they compare.
#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "engine/session/diagnose/order_judge.hpp"
#include "engine/session/diagnose/trial.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::diagnose {
namespace {

class TappedNode final : public Evaluator::Node {
 public:
  TappedNode(Evaluator inner, std::function<void(Value)> tap) : inner_(std::move(inner)), tap_(std::move(tap)) {}

  Value evaluate(Frame frame, Value focus) const override {
    const Value value = inner_(frame, focus);
    if (!value.is_none()) tap_(value);
    return value;
  }

 private:
  Evaluator inner_;
  std::function<void(Value)> tap_;
};

/// Taps the operands of each comparison, `min` and `max` that the evidence's runtime compiles from now on.
class OperandTaps {
 public:
  OperandTaps(const lang::Rule& rule, const lang::Module& module, Evidence& evidence, OrderJudge& judge)
      : evidence_(evidence), judge_(judge) {
    const lang::Visitor visitor{.expression = [&](const lang::Expression& expression) {
      for (const lang::Expression* operand : ordered_operands(expression)) users_[operand] = &expression;
    }};
    lang::walk(rule, visitor);
    for (const lang::Function& function : module.functions) {
      for (const lang::Function::Clause& clause : function.clauses) {
        lang::walk(clause.pattern, visitor);
        if (clause.result) lang::walk(*clause.result, visitor);
      }
    }
    evidence.budget().tick(users_.size());
    evidence.runtime().on_compiled = [this](const lang::Expression& expression, Evaluator& compiled) {
      const auto user = users_.find(&expression);
      if (user == users_.end()) return;
      const auto tap = [this, &expression, user = user->second](Value value) { hear(expression, *user, value); };
      compiled = Evaluator(std::make_unique<TappedNode>(std::move(compiled), tap));
    };
  }

  const Trial* trial = nullptr;

 private:
  void hear(const lang::Expression& operand, const lang::Expression& user, Value value) {
    const auto* binary = std::get_if<lang::Binary>(&user.node);
    if (binary != nullptr && binary->left.get() == &operand) {
      left_[&user] = value;
    } else if (trial == nullptr || !evidence_.counts(trial->involves_new())) {
      return;
    } else if (binary != nullptr) {
      judge_.compare(left_[&user], value, user.span);
    } else if (value.is_array()) {
      judge_.choose(evidence_.pool().elements(value), std::get<lang::Call>(user.node).function.name == "min",
                    user.span);
    }
  }

  Evidence& evidence_;
  OrderJudge& judge_;
  std::map<const lang::Expression*, const lang::Expression*> users_;
  std::map<const lang::Expression*, Value> left_;
};

std::vector<Evaluator> compile_templates(const lang::Rule& rule, Trial& trial) {
  std::vector<Evaluator> parts;
  // An overlay is no value as a whole, but what it embeds is.
  const std::function<void(const lang::Expression&)> add = [&](const lang::Expression& part) {
    if (const auto* object = std::get_if<lang::ObjectExpression>(&part.node)) {
      std::ranges::for_each(object->values, add);
    } else if (const auto* array = std::get_if<lang::ArrayExpression>(&part.node)) {
      std::ranges::for_each(array->elements, add);
    } else if (!std::holds_alternative<lang::Spread>(part.node)) {
      parts.push_back(trial.compile(part));
    }
  };
  for (const lang::Conclusion& conclusion : rule.conclusions) {
    const lang::ExpressionPtr written =
        std::visit(Overloaded{[](const lang::Derivation& one) { return one.value; },
                              [](const lang::CallConclusion& one) { return one.arguments; },
                              [](const lang::Action& one) { return one.added; }},
                   conclusion.node);
    if (written) add(*written);
  }
  return parts;
}

bool may_be_null(const Origin& origin) { return (origin.sorts() & (kNull | kAbsent)) != 0; }

}  // namespace

bool is_suspect(const OrderCheck& check) {
  return may_be_misordered(check.operands.sorts() & (check.minds_digits ? ~Sorts{0} : ~kDigitText)) ||
         (check.minds_null && may_be_null(check.operands));
}

bool is_suspect(const KeepCheck& check) {
  return may_be_misordered(check.offers.sorts()) || (check.minds_null && may_be_null(check.offers));
}

void examine(const OrderCheck& check, Evidence& evidence) {
  const lang::Rule& rule = *check.rule;
  OrderJudge judge(evidence, check.minds_digits);
  OperandTaps taps(rule, evidence.module(), evidence, judge);
  Trial trial(rule, evidence);
  taps.trial = &trial;
  trial.on_extreme = [&](std::span<const Value> values, Total total, Span span) {
    if (evidence.counts(trial.involves_new())) judge.choose(values, total == Total::min, span);
  };
  const std::vector<Evaluator> templates = compile_templates(rule, trial);
  const Evaluator by = rule.by ? trial.compile(*rule.by) : Evaluator(Value::null());
  std::vector<Value> ranks;
  bool has_new_rank = false;
  trial.run([&] {
    for (const Evaluator& part : templates) part(trial.frame());
    if (const Value rank = by(trial.frame()); rank.is_string()) ranks.push_back(rank);
    has_new_rank = has_new_rank || trial.involves_new();
  });
  if (rule.by && evidence.counts(has_new_rank)) judge.choose(ranks, false, rule.by->span);
}

void examine(const KeepCheck& check, Evidence& evidence) {
  struct Offers {
    std::vector<Value> values;
    bool has_new = false;
  };
  Pool& pool = evidence.pool();
  std::map<std::vector<std::uint32_t>, std::size_t> by_key;
  std::vector<Offers> groups;  // in the order met
  const auto offer = [&](Value fact, bool is_new) {
    if (!fact.is_object()) return;
    std::vector<std::uint32_t> key;
    for (const std::string& field : check.kind->key_fields) key.push_back(pool.field(fact, pool.string(field)).word());
    const Value value = pool.field(fact, pool.string(check.kind->keep_field));
    if (value.is_none()) return;
    const auto [entry, is_first] = by_key.try_emplace(std::move(key), groups.size());
    Offers& offers = is_first ? groups.emplace_back() : groups[entry->second];
    offers.values.push_back(value);
    offers.has_new = offers.has_new || is_new;
  };
  for (const lang::Rule* rule : check.rules) {
    Trial trial(*rule, evidence);
    const std::vector<Evaluator> facts = trial.compile_conclusions(check.kind->name);
    trial.run(
        [&] {
          for (const Evaluator& fact : facts) offer(fact(trial.frame()), trial.involves_new());
        },
        Trial::kUsualAllowance / check.rules.size());
  }
  OrderJudge judge(evidence, true);
  for (const Offers& offers : groups) {
    if (evidence.counts(offers.has_new)) judge.choose(offers.values, check.minds_null, check.kind->span);
  }
}

}  // namespace jertl::engine::diagnose
