#include "engine/join/normal/formula.hpp"

#include <fmt/core.h>

#include <array>

#include "engine/eval/evaluator.hpp"
#include "lang/syntax/walk.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

class Substitution {
 public:
  Substitution(const Formula& focus, const Definitions& definitions) : focus_(focus), definitions_(definitions) {}

  Formula operator()(const Formula& whole) {
    if (!whole) return whole;
    const auto rebuilt = [&](auto node) { return formula_of(std::move(node), whole->span); };
    return std::visit(
        Overloaded{[&](const lang::Literal&) { return whole; },
                   [&](const lang::Focus&) { return focus_ ? focus_ : whole; },
                   [&](const lang::Variable& node) {
                     const auto found = definitions_.find(node.slot);
                     return found != definitions_.end() ? found->second : whole;
                   },
                   [&](const lang::Embedded& node) { return (*this)(node.inner); },
                   [&](const lang::Unary& node) {
                     return rebuilt(lang::Unary{node.op, (*this)(node.operand)});
                   },
                   [&](const lang::Binary& node) {
                     return rebuilt(lang::Binary{node.op, (*this)(node.left), (*this)(node.right)});
                   },
                   [&](const lang::Member& node) {
                     return rebuilt(lang::Member{(*this)(node.object), node.name});
                   },
                   [&](const lang::Choice& node) {
                     return rebuilt(lang::Choice{(*this)(node.test), (*this)(node.then), (*this)(node.otherwise)});
                   },
                   [&](const lang::Call& node) {
                     return rebuilt(lang::Call{node.function, each(whole, node.arguments)});
                   },
                   [&](const lang::ArrayExpression& node) {
                     return rebuilt(lang::ArrayExpression{each(whole, node.elements)});
                   },
                   [&](const auto&) { return left_as_it_is(whole); }},
        whole->node);
  }

  bool failed() const { return failed_; }

 private:
  std::vector<lang::Expression> each(const Formula& whole, const std::vector<lang::Expression>& parts) {
    std::vector<lang::Expression> made;
    made.reserve(parts.size());
    for (const lang::Expression& part : parts) made.push_back(*(*this)(part_of(whole, part)));
    return made;
  }

  Formula left_as_it_is(const Formula& whole) {
    if (!focus_) return whole;
    lang::walk(*whole, {.expression = [this](const lang::Expression& part) {
      failed_ = failed_ || std::holds_alternative<lang::Focus>(part.node);
    }});
    return whole;
  }

  const Formula& focus_;
  const Definitions& definitions_;
  bool failed_ = false;
};

class Taming {
 public:
  explicit Taming(const lang::Module& module, bool may_collect = false) : module_(module), may_collect_(may_collect) {}

  template <class Node>
  bool accepts(const Node& node) {
    lang::walk(node, {.pattern =
                          [this](const lang::Pattern& part) {
                            if (const auto* matcher = std::get_if<lang::MatcherPattern>(&part.node))
                              enter(matcher->function);
                          },
                      .expression = [this](const lang::Expression& part) { check(part); }});
    return tame_;
  }

 private:
  void check(const lang::Expression& part) {
    const auto* call = std::get_if<lang::Call>(&part.node);
    const auto* name = call != nullptr ? &call->function : std::get_if<lang::FunctionName>(&part.node);
    if (std::holds_alternative<lang::Collect>(part.node) && !may_collect_) tame_ = false;
    if (name == nullptr) return;
    if (name->callee == lang::Callee::declared) return enter(name->function);
    if (name->callee == lang::Callee::host || name->name == "range" || name->name == "reduce") tame_ = false;
  }

  /// A function that calls itself runs out of calls.
  void enter(std::size_t function) {
    constexpr std::size_t kMostCalls = 8;
    const auto& clauses = module_.functions[function].clauses;
    tame_ = tame_ && ++calls_ <= kMostCalls && !clauses.empty();
    for (const lang::Function::Clause& clause : clauses) {
      if (tame_ && accepts(clause.pattern) && clause.result) accepts(*clause.result);
    }
  }

  const lang::Module& module_;
  bool may_collect_;
  std::size_t calls_ = 0;
  bool tame_ = true;
};

}  // namespace

Formula binary_formula(lang::BinaryOperator op, Formula left, Formula right) {
  const Span span = right->span;
  return formula_of(lang::Binary{op, std::move(left), std::move(right)}, span);
}

std::vector<Formula> arguments_of(const Formula& formula, std::string_view builtin) {
  std::vector<Formula> arguments;
  const auto* call = std::get_if<lang::Call>(&formula->node);
  if (call == nullptr || call->function.callee != lang::Callee::builtin || call->function.name != builtin) return {};
  arguments.reserve(call->arguments.size());
  for (const lang::Expression& argument : call->arguments) arguments.push_back(part_of(formula, argument));
  return arguments;
}

std::vector<Formula> operands_of(const Formula& formula, lang::BinaryOperator op) {
  if (const auto* embedded = std::get_if<lang::Embedded>(&formula->node)) return operands_of(embedded->inner, op);
  const auto* binary = std::get_if<lang::Binary>(&formula->node);
  if (binary == nullptr || binary->op != op) return {formula};
  std::vector<Formula> operands = operands_of(binary->left, op);
  for (Formula& operand : operands_of(binary->right, op)) operands.push_back(std::move(operand));
  return operands;
}

Formula substitute(const Formula& expression, const Formula& focus, const Definitions& definitions) {
  Substitution substitution(focus, definitions);
  Formula formula = substitution(expression);
  return substitution.failed() ? nullptr : formula;
}

bool is_tame(const lang::Expression& expression, const lang::Module& module) {
  return Taming(module).accepts(expression);
}

bool is_tame(const lang::Pattern& pattern, const lang::Module& module) { return Taming(module).accepts(pattern); }

bool calls_only_tame(const lang::Expression& expression, const lang::Module& module) {
  return Taming(module, true).accepts(expression);
}

std::string spell(const lang::Expression& formula, Pool& pool, store::FunctionRef<std::string(Slot)> name_of) {
  static constexpr std::array kSymbols{"or",     "and", "==", "!=", "<", "<=", ">", ">=", "in",
                                       "not in", "??",  "+",  "-",  "*", "/",  "%", "^",  "at"};
  const auto part = [&](const Formula& inner) { return spell(*inner, pool, name_of); };
  const auto list = [&](const std::vector<lang::Expression>& parts) {
    std::string text;
    for (const lang::Expression& one : parts) text += (text.empty() ? "" : ", ") + spell(one, pool, name_of);
    return text;
  };
  return std::visit(
      Overloaded{[&](const lang::Literal& node) { return store::to_json(pool, constant_of(pool, node)); },
                 [&](const lang::Variable& node) { return name_of(node.slot); },
                 [&](const lang::Member& node) {
                   const std::string object = part(node.object);
                   return (object == "." ? object : object + ".") + node.name;
                 },
                 [&](const lang::Unary& node) {
                   return (node.op == lang::UnaryOperator::negate ? "-" : "not ") + part(node.operand);
                 },
                 [&](const lang::Binary& node) {
                   return fmt::format("({} {} {})", part(node.left), kSymbols.at(static_cast<std::size_t>(node.op)),
                                      part(node.right));
                 },
                 [&](const lang::Choice& node) {
                   return fmt::format("(if {} then {} else {})", part(node.test), part(node.then),
                                      part(node.otherwise));
                 },
                 [&](const lang::Call& node) { return node.function.name + "(" + list(node.arguments) + ")"; },
                 [&](const lang::ArrayExpression& node) { return "[" + list(node.elements) + "]"; },
                 [&](const auto&) {
                   std::string text = fmt::format("<expression {}:{}", formula.span.file, formula.span.begin);
                   for (const Slot slot : lang::slots_of(formula)) text += " " + name_of(slot);
                   return text + ">";
                 }},
      formula.node);
}

}  // namespace jertl::engine
