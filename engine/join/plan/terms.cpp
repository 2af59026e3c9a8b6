#include "engine/join/plan/terms.hpp"

#include <algorithm>

#include "engine/eval/evaluator.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

using Move = Path::Step::Move;
using Test = Term::Test;

/// More would cost more to index than they could save.
constexpr std::size_t kMostTerms = 32;

Path field_path(const Path& from, const std::string& key, Pool& pool) {
  const Pool::Pinning pinning(pool);
  return from.then({Move::field, pool.string(key)});
}

void add_pattern_terms(const lang::Pattern& pattern, const Path& path, Pool& pool, std::vector<Term>& terms);

void add_array_terms(const lang::ArrayPattern& array, const Path& path, Pool& pool, std::vector<Term>& terms) {
  const auto is_splat = [](const lang::Pattern& part) { return std::holds_alternative<lang::Splat>(part.node); };
  const auto& parts = array.elements;
  const std::ptrdiff_t first_splat = std::ranges::find_if(parts, is_splat) - parts.begin();
  const std::ptrdiff_t past_last_splat = parts.rend() - std::find_if(parts.rbegin(), parts.rend(), is_splat);
  for (std::ptrdiff_t at = 0; at < std::ssize(parts); ++at) {
    Path::Step step{Move::each, Value::none()};
    if (at < first_splat) {
      step = {Move::element, Value::small(at)};
    } else if (at >= past_last_splat) {
      step = {Move::element, Value::small(at - std::ssize(parts))};
    }
    add_pattern_terms(parts[at], path.then(step), pool, terms);
  }
}

void add_pattern_terms(const lang::Pattern& pattern, const Path& path, Pool& pool, std::vector<Term>& terms) {
  if (terms.size() >= kMostTerms) return;
  const auto add_slot = [&](Slot slot) { terms.push_back({.path = path, .slot = slot, .needs = {slot}}); };
  std::visit(Overloaded{[&](const lang::Literal& node) {
                          terms.push_back({.path = path, .constant = constant_of(node, pool)});
                        },
                        [&](const lang::Variable& node) { add_slot(node.slot); },
                        [&](const lang::NamedPattern& node) {
                          add_slot(node.slot);
                          add_pattern_terms(*node.inner, path, pool, terms);
                        },
                        [&](const lang::ArrayPattern& node) { add_array_terms(node, path, pool, terms); },
                        [&](const lang::ObjectPattern& node) {
                          for (std::size_t at = 0; at < node.keys.size(); ++at) {
                            add_pattern_terms(node.values[at], field_path(path, node.keys[at], pool), pool, terms);
                          }
                        },
                        [](const auto&) {}},
             pattern.node);
}

std::optional<Path> path_of_slot(const std::vector<Term>& terms, std::optional<Slot> slot) {
  const auto found = std::ranges::find_if(
      terms, [&](const Term& term) { return slot && term.test == Test::same && term.slot == slot; });
  return found == terms.end() ? std::nullopt : std::optional(found->path);
}

const lang::Expression& unwrapped(const lang::Expression& expression) {
  const auto* embedded = std::get_if<lang::Embedded>(&expression.node);
  return embedded != nullptr ? unwrapped(*embedded->inner) : expression;
}

/// The slot that an expression merely reads.
std::optional<Slot> slot_read_by(const lang::Expression& expression, std::optional<Slot> focus) {
  if (const auto* variable = std::get_if<lang::Variable>(&expression.node)) return variable->slot;
  return std::holds_alternative<lang::Focus>(expression.node) ? focus : std::nullopt;
}

/// Reads the comparisons of one guard as terms of one fact.
class GuardReader {
 public:
  GuardReader(std::vector<Term>& terms, std::optional<Slot> focus, Pool& pool)
      : terms_(terms), focus_(focus), pool_(pool) {}

  void read(const lang::Expression& guard) {
    using enum lang::BinaryOperator;
    const auto* binary = std::get_if<lang::Binary>(&unwrapped(guard).node);
    if (binary == nullptr) return;
    switch (binary->op) {
      case logical_and: read(*binary->left); return read(*binary->right);
      case equal: return read_both_ways(*binary, Test::equal, Test::equal);
      case less:
      case less_equal: return read_both_ways(*binary, Test::at_most, Test::at_least);
      case greater:
      case greater_equal: return read_both_ways(*binary, Test::at_least, Test::at_most);
      default: return;
    }
  }

 private:
  void read_both_ways(const lang::Binary& comparison, Test of_left, Test of_right) {
    read_side(unwrapped(*comparison.left), of_left, unwrapped(*comparison.right));
    read_side(unwrapped(*comparison.right), of_right, unwrapped(*comparison.left));
  }

  std::optional<Path> path_of(const lang::Expression& side) const {
    const auto* member = std::get_if<lang::Member>(&side.node);
    if (member == nullptr) return path_of_slot(terms_, slot_read_by(side, focus_));
    const std::optional<Path> object = path_of(unwrapped(*member->object));
    return object ? std::optional(field_path(*object, member->name, pool_)) : std::nullopt;
  }

  void read_side(const lang::Expression& side, Test test, const lang::Expression& other) {
    std::optional<Path> path = path_of(side);
    if (!path || (test != Test::equal && path->branches())) return;
    Term term{
        .path = std::move(*path), .test = test, .null_if_missing = std::holds_alternative<lang::Member>(side.node)};
    if (const auto* literal = std::get_if<lang::Literal>(&other.node)) {
      term.constant = constant_of(*literal, pool_);
      // A scan sees values of the wrong type and warns of them, and against a constant one scan is all it takes.
      if (test != Test::equal || (term.null_if_missing && term.constant.is_null())) return;
    } else if (const std::optional<Slot> slot = slot_read_by(other, focus_)) {
      term.slot = slot;
      term.needs = {*slot};
    } else if (!describe_expression(other, term)) {
      return;
    }
    terms_.push_back(std::move(term));
  }

  /// False for an expression that is too dear, or too risky, to work out before its turn.
  bool describe_expression(const lang::Expression& expression, Term& term) const {
    bool simple = true;
    lang::walk(expression, {.expression = [&](const lang::Expression& part) {
                 const auto* call = std::get_if<lang::Call>(&part.node);
                 simple = simple && !std::holds_alternative<lang::Collect>(part.node) &&
                          !std::holds_alternative<lang::InlineFunction>(part.node) &&
                          !std::holds_alternative<lang::FunctionName>(part.node) &&
                          (call == nullptr ||
                           (call->function.callee == lang::Callee::builtin && call->function.name != "range"));
                 if (std::holds_alternative<lang::Focus>(part.node)) term.focus = focus_;
               }});
    term.expression = &expression;
    term.needs = lang::slots_of(expression);
    if (term.focus) term.needs.push_back(*term.focus);
    return simple && (term.test == Test::equal || !term.needs.empty());
  }

  std::vector<Term>& terms_;
  std::optional<Slot> focus_;
  Pool& pool_;
};

}  // namespace

Value constant_of(const lang::Literal& literal, Pool& pool) { return constant_of(pool, literal); }

void extend_terms(std::vector<Term>& terms, const Goal& match, Pool& pool) {
  if (match.form != Goal::Form::match || match.fallible) return;
  if (const std::optional<Path> path = path_of_slot(terms, match.target)) {
    add_pattern_terms(*match.pattern, *path, pool, terms);
  }
}

void find_terms(Scope& scope, Pool& pool) {
  for (Goal& fact : scope) {
    if (fact.form != Goal::Form::fact) continue;
    if (fact.key) add_pattern_terms(*fact.key, Path{.of_key = true}, pool, fact.terms);
    add_pattern_terms(*fact.pattern, Path{}, pool, fact.terms);
    for (const Goal& other : scope) extend_terms(fact.terms, other, pool);
    for (const Goal& other : scope) {
      if (other.form == Goal::Form::test) GuardReader(fact.terms, other.focus, pool).read(*other.expression);
    }
  }
}

}  // namespace jertl::engine
