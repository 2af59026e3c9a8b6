#include "engine/derive/chains.hpp"

#include <algorithm>

#include "engine/join/plan/pair_fit.hpp"
#include "engine/join/plan/terms.hpp"

namespace jertl::engine {
namespace {

using Source = kernel::Atom::Source;

std::optional<Slot> plain_variable(const lang::Expression& expression, std::optional<Slot> focus = {}) {
  if (const auto* embedded = std::get_if<lang::Embedded>(&expression.node))
    return plain_variable(*embedded->inner, focus);
  if (std::holds_alternative<lang::Focus>(expression.node)) return focus;
  const auto* variable = std::get_if<lang::Variable>(&expression.node);
  return variable != nullptr ? std::optional(variable->slot) : std::nullopt;
}

std::size_t place_in(const Stratum& stratum, const Relation* relation) {
  return std::ranges::find(stratum.relations, relation) - stratum.relations.begin();
}

/// Reads one production as rules for the kernel.
class ChainReader {
 public:
  ChainReader(Stratum& stratum, Production& production, const std::vector<PairKeys>& keys, Pool& pool)
      : stratum_(stratum),
        production_(production),
        keys_(keys),
        pool_(pool),
        next_variable_(production.tracker.body().frame.size()) {}

  /// Adds nothing unless all of it is accepted.
  bool add_to(Chains& chains) {
    Scope& scope = production_.tracker.body().scope;
    for (Goal& goal : scope) {
      if (goal.form == Goal::Form::fact && !read_premise(goal)) return false;
    }
    for (Goal& goal : scope) {
      if (goal.form != Goal::Form::fact && !attach_to_view(goal) && !read_inequality(goal)) return false;
    }
    Chains own;
    for (const Head& head : production_.heads) {
      if (!read_head(head, chains.views.size(), own)) return false;
    }
    chains.rules.insert(chains.rules.end(), own.rules.begin(), own.rules.end());
    chains.owners.resize(chains.rules.size(), &production_);
    chains.views.insert(chains.views.end(), own.views.begin(), own.views.end());
    return true;
  }

 private:
  bool read_premise(Goal& goal) {
    if (goal.relation == nullptr) return false;
    if (!stratum_.holds(goal.relation)) {
      views_.push_back({&production_, {&goal}, goal.binds});
      return true;
    }
    const std::size_t place = place_in(stratum_, goal.relation);
    const PairFit fit = fit_to_pairs(*goal.pattern, keys_[place]);
    if (goal.key || fit.fit != PairAccess::Fit::by_column) return false;
    kernel::Atom atom{Source::derived, place};
    for (const lang::Pattern* column : fit.columns) {
      const auto* variable = column != nullptr ? std::get_if<lang::Variable>(&column->node) : nullptr;
      atom.variables.push_back(variable != nullptr ? lang::index_of(variable->slot) : next_variable_++);
      if (column == nullptr || variable != nullptr || std::holds_alternative<lang::Wildcard>(column->node)) continue;
      const auto* literal = std::get_if<lang::Literal>(&column->node);
      if (literal == nullptr) return false;
      views_.push_back({&production_, {}, {static_cast<Slot>(atom.variables.back())}, constant_of(*literal, pool_)});
    }
    derived_.push_back(std::move(atom));
    return true;
  }

  /// Until read_head(), a view's columns are all that it binds.
  bool attach_to_view(Goal& goal) {
    for (Chains::View& view : views_) {
      const auto is_in_view = [&](Slot slot) { return std::ranges::count(view.columns, slot) > 0; };
      if (view.goals.empty() || !std::ranges::all_of(goal.needs, is_in_view)) continue;
      view.goals.push_back(&goal);
      std::ranges::copy_if(goal.binds, std::back_inserter(view.columns), std::not_fn(is_in_view));
      return true;
    }
    return false;
  }

  bool read_inequality(const Goal& goal) {
    const auto* binary = goal.form == Goal::Form::test ? std::get_if<lang::Binary>(&goal.expression->node) : nullptr;
    if (binary == nullptr || binary->op != lang::BinaryOperator::not_equal) return false;
    const std::optional<Slot> left = plain_variable(*binary->left, goal.focus);
    const std::optional<Slot> right = plain_variable(*binary->right, goal.focus);
    if (left && right) unequal_.emplace_back(lang::index_of(*left), lang::index_of(*right));
    return left && right;
  }

  bool is_needed_outside(const Chains::View& view, Slot slot, const kernel::PairRule& rule) const {
    const std::size_t variable = lang::index_of(slot);
    const auto in = [&](const auto& variables) { return std::ranges::count(variables, variable) > 0; };
    return in(rule.head_variables) ||
           std::ranges::any_of(derived_, [&](const kernel::Atom& atom) { return in(atom.variables); }) ||
           std::ranges::any_of(unequal_,
                               [&](const auto& two) {
                                 return in(std::array{two.first, two.second});
                               }) ||
           std::ranges::any_of(views_, [&](const Chains::View& other) {
             return &other != &view && std::ranges::count(other.columns, slot) > 0;
           });
  }

  bool read_head(const Head& head, std::size_t views_before, Chains& own) {
    kernel::PairRule rule{.head = place_in(stratum_, head.relation), .atoms = derived_, .unequal = unequal_};
    const auto columns = pair_template(*head.written)->columns;
    for (int column = 0; column < 2; ++column) {
      const std::optional<Slot> slot = plain_variable(*columns[column]);
      if (!slot) return false;
      rule.head_variables[column] = lang::index_of(*slot);
    }
    for (const Chains::View& whole : views_) {
      Chains::View view = whole;
      std::erase_if(view.columns, [&](Slot slot) { return !is_needed_outside(whole, slot, rule); });
      if (view.columns.empty() || view.columns.size() > 2) return false;
      kernel::Atom& atom = rule.atoms.emplace_back(kernel::Atom{Source::input, views_before + own.views.size()});
      for (const Slot slot : view.columns) atom.variables.push_back(lang::index_of(slot));
      own.views.push_back(std::move(view));
    }
    return !rule.atoms.empty() && kernel::kernel_accepts(own.rules.emplace_back(std::move(rule)));
  }

  Stratum& stratum_;
  Production& production_;
  const std::vector<PairKeys>& keys_;
  Pool& pool_;
  std::size_t next_variable_;
  std::vector<Chains::View> views_;
  std::vector<kernel::Atom> derived_;
  std::vector<std::pair<std::size_t, std::size_t>> unequal_;
};

bool find_keys(const Stratum& stratum, std::vector<PairKeys>& keys) {
  std::vector<bool> seen(stratum.relations.size());
  keys.assign(seen.size(), std::nullopt);
  for (const Production& production : stratum.productions) {
    for (const Head& head : production.heads) {
      const std::optional<PairTemplate> pair = pair_template(*head.written);
      const std::size_t place = place_in(stratum, head.relation);
      if (!pair || (seen[place] && keys[place] != pair->keys)) return false;
      keys[place] = pair->keys;
      seen[place] = true;
    }
  }
  return true;
}

/// A look-up by a declared key gives one fact, so it makes no more matches than there are facts.
bool multiplies(Production& production) {
  return std::ranges::count_if(production.tracker.body().premises, [](const Goal* premise) {
           return !premise->key && premise->relation != nullptr && !premise->relation->declares_key() &&
                  premise->binds.size() > 1;
         }) > 1;
}

}  // namespace

std::optional<PairTemplate> pair_template(const lang::Expression& written) {
  const auto is_pair = [](const std::vector<lang::Expression>& parts) {
    const auto is_spread = [](const lang::Expression& part) { return std::holds_alternative<lang::Spread>(part.node); };
    return parts.size() == 2 && std::ranges::none_of(parts, is_spread);
  };
  if (const auto* array = std::get_if<lang::ArrayExpression>(&written.node);
      array != nullptr && is_pair(array->elements)) {
    return PairTemplate{std::nullopt, {&array->elements.front(), &array->elements.back()}};
  }
  const auto* object = std::get_if<lang::ObjectExpression>(&written.node);
  if (object == nullptr || !is_pair(object->values) || object->keys[0] == object->keys[1]) return std::nullopt;
  const std::size_t first = object->keys[0] < object->keys[1] ? 0 : 1;
  return PairTemplate{std::array{object->keys[first], object->keys[1 - first]},
                      {&object->values[first], &object->values[1 - first]}};
}

std::unique_ptr<Chains> find_chains(Stratum& stratum, Pool& pool, std::vector<PairKeys>& keys) {
  if (!stratum.recursive && std::ranges::none_of(stratum.productions, multiplies)) return nullptr;
  if (!find_keys(stratum, keys)) return nullptr;
  auto chains = std::make_unique<Chains>();
  for (Production& production : stratum.productions) {
    if (ChainReader(stratum, production, keys, pool).add_to(*chains)) continue;
    if (production.recursive || !stratum.recursive) return nullptr;
    chains->others.push_back(&production);
  }
  return chains;
}

}  // namespace jertl::engine
