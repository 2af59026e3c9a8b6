// One recursive pass over checked syntax, on which every query about it is built.
#include "lang/syntax/walk.hpp"

#include <algorithm>

namespace jertl::lang {
namespace {

class Walker {
 public:
  explicit Walker(const Visitor& visitor) : visitor_(visitor) {}

  void enter(const Pattern& pattern) const { announce(visitor_.pattern, pattern); }
  void enter(const Expression& expression) const { announce(visitor_.expression, expression); }
  void enter(const Condition& condition) const { announce(visitor_.condition, condition); }
  void enter(const Conclusion& conclusion) const { enter_parts(conclusion); }

  template <class Node>
  void enter(const std::vector<Node>& nodes) const {
    for (const Node& node : nodes) enter(node);
  }
  template <class Node>
  void enter(const std::shared_ptr<const Node>& node) const {
    if (node) enter(*node);
  }

 private:
  template <class Node>
  void announce(const std::function<void(const Node&)>& callback, const Node& node) const {
    if (callback) callback(node);
    enter_parts(node);
  }
  template <class Node>
  void enter_parts(const Node& node) const {
    std::visit([&](const auto& alternative) { this->parts(alternative, node.span); }, node.node);
  }
  template <class... Nodes>
  void enter_all(const Nodes&... nodes) const {
    (enter(nodes), ...);
  }
  void mention(std::optional<Slot> slot, Span span) const {
    if (slot && visitor_.slot) visitor_.slot(*slot, span);
  }

  static void parts(const Wildcard& /*node*/, Span /*span*/) {}
  static void parts(const Literal& /*node*/, Span /*span*/) {}
  static void parts(const MatcherPattern& /*node*/, Span /*span*/) {}
  static void parts(const Focus& /*node*/, Span /*span*/) {}
  static void parts(const FunctionName& /*node*/, Span /*span*/) {}
  void parts(const Variable& node, Span span) const { mention(node.slot, span); }
  void parts(const Splat& node, Span span) const { mention(node.slot, span); }
  void parts(const ArrayPattern& node, Span /*span*/) const { enter(node.elements); }
  void parts(const ObjectPattern& node, Span span) const {
    enter(node.values);
    mention(node.rest, span);
  }
  void parts(const GuardPattern& node, Span /*span*/) const { enter(node.test); }
  void parts(const NamedPattern& node, Span span) const {
    mention(node.slot, span);
    enter(node.inner);
  }
  void parts(const Alternatives& node, Span /*span*/) const { enter(node.choices); }

  void parts(const Embedded& node, Span /*span*/) const { enter(node.inner); }
  void parts(const Spread& node, Span /*span*/) const { enter(node.inner); }
  void parts(const ArrayExpression& node, Span /*span*/) const { enter(node.elements); }
  void parts(const ObjectExpression& node, Span /*span*/) const { enter(node.values); }
  void parts(const Unary& node, Span /*span*/) const { enter(node.operand); }
  void parts(const Binary& node, Span /*span*/) const { enter_all(node.left, node.right); }
  void parts(const Member& node, Span /*span*/) const { enter(node.object); }
  void parts(const Choice& node, Span /*span*/) const { enter_all(node.test, node.then, node.otherwise); }
  void parts(const InlineFunction& node, Span /*span*/) const { enter_all(node.pattern, node.result); }
  void parts(const Call& node, Span /*span*/) const { enter(node.arguments); }
  void parts(const Collect& node, Span /*span*/) const { enter_all(node.conditions, node.element); }

  void parts(const FactCondition& node, Span /*span*/) const {
    if (node.key) enter(*node.key);
    enter(node.pattern);
  }
  void parts(const MatchCondition& node, Span span) const {
    mention(node.target, span);
    enter(node.pattern);
  }
  void parts(const GuardCondition& node, Span /*span*/) const { enter(node.test); }
  void parts(const Assignment& node, Span span) const {
    mention(node.target, span);
    enter(node.value);
  }
  void parts(const Existence& node, Span /*span*/) const { enter(node.inner); }
  void parts(const Disjunction& node, Span /*span*/) const { enter(node.branches); }

  void parts(const Derivation& node, Span /*span*/) const { enter(node.value); }
  void parts(const CallConclusion& node, Span /*span*/) const { enter(node.arguments); }
  void parts(const Action& node, Span span) const {
    mention(node.variable, span);
    enter_all(node.key, node.added, node.removed);
  }

  const Visitor& visitor_;
};

}  // namespace

void walk(const Pattern& pattern, const Visitor& visitor) { Walker(visitor).enter(pattern); }
void walk(const Expression& expression, const Visitor& visitor) { Walker(visitor).enter(expression); }
void walk(const Condition& condition, const Visitor& visitor) { Walker(visitor).enter(condition); }
void walk(const Conditions& conditions, const Visitor& visitor) { Walker(visitor).enter(conditions); }
void walk(const Conclusion& conclusion, const Visitor& visitor) { Walker(visitor).enter(conclusion); }

void walk(const Rule& rule, const Visitor& visitor) {
  const Walker walker(visitor);
  walker.enter(rule.conditions);
  walker.enter(rule.by);
  walker.enter(rule.conclusions);
}

template <class Node>
std::vector<Slot> slots_of(const Node& node) {
  std::vector<Slot> slots;
  walk(node, {.slot = [&](Slot slot, Span /*span*/) { slots.push_back(slot); }});
  std::sort(slots.begin(), slots.end());
  slots.erase(std::unique(slots.begin(), slots.end()), slots.end());
  return slots;
}

template <class Node>
bool reads_facts(const Node& node) {
  bool found = false;
  walk(node, {.condition = [&](const Condition& condition) {
         found = found || std::holds_alternative<FactCondition>(condition.node);
       }});
  return found;
}

template std::vector<Slot> slots_of(const Pattern&);
template std::vector<Slot> slots_of(const Expression&);
template std::vector<Slot> slots_of(const Condition&);
template std::vector<Slot> slots_of(const Conditions&);
template std::vector<Slot> slots_of(const Conclusion&);
template bool reads_facts(const Pattern&);
template bool reads_facts(const Expression&);
template bool reads_facts(const Condition&);
template bool reads_facts(const Conditions&);
template bool reads_facts(const Conclusion&);

std::optional<Slot> fact_variable(const FactCondition& condition) {
  if (const auto* variable = std::get_if<Variable>(&condition.pattern.node)) return variable->slot;
  if (const auto* named = std::get_if<NamedPattern>(&condition.pattern.node)) return named->slot;
  return std::nullopt;
}

}  // namespace jertl::lang
