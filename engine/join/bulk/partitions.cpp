#include "engine/join/bulk/partitions.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace jertl::engine::bulk {
namespace {

std::optional<Id> constant_at(const Rule& rule, const Atom& atom, unsigned column) {
  const Variable variable = atom.columns[column];
  return (rule.constants & variable_bit(variable)) != 0 ? std::optional(rule.frame[variable]) : std::nullopt;
}

/// The column in which most of the relation's readers have a constant, if any has one.
std::optional<unsigned> column_to_cut_by(const std::vector<Rule>& rules, const Tuples& whole) {
  std::vector<std::size_t> readers(whole.width());
  for (const Rule& rule : rules) {
    for (const Atom& atom : rule.atoms) {
      if (atom.relation != &whole) continue;
      store::for_each_column(atom.columns_of(rule.constants), [&](unsigned column) { ++readers[column]; });
    }
  }
  const auto most = std::ranges::max_element(readers);
  return *most > 0 && whole.width() > 1 ? std::optional(static_cast<unsigned>(most - readers.begin())) : std::nullopt;
}

class Cut {
 public:
  Cut(Tuples& whole, unsigned column, Partitions& partitions)
      : whole_(whole), column_(column), partitions_(partitions) {}

  void apply(std::vector<Rule>& rules) {
    for (const Rule& rule : rules) {
      const std::optional<Id> id = rule.head.relation == &whole_ ? constant_at(rule, rule.head, column_) : std::nullopt;
      if (id) concluded_.insert(*id);
    }
    if (!std::ranges::all_of(rules, [this](const Rule& rule) { return can_take(rule); })) return;
    for (Rule& rule : std::exchange(rules, {})) add_variants(std::move(rule), 0, rules);
    for (const auto& [id, part] : parts_) {
      rules.push_back(copying_rule(id));
      if (!concluded_.contains(id)) continue;
      Rule& back = partitions_.gathering.emplace_back(copying_rule(id));
      std::swap(back.head, back.atoms.front());
    }
  }

 private:
  bool can_take(const Rule& rule) const {
    constexpr double kMostVariants = 32;
    double open = 0;
    for (const Atom& atom : rule.atoms) {
      if (atom.relation != &whole_) continue;
      if (atom.variables() == variable_bit(atom.columns[column_])) return false;
      open += constant_at(rule, atom, column_) ? 0 : 1;
    }
    return std::pow(static_cast<double>(concluded_.size() + 1), open) <= kMostVariants;
  }

  /// Settles the atoms from `first` on.
  void add_variants(Rule rule, std::size_t first, std::vector<Rule>& rules) {
    for (std::size_t at = first; at < rule.atoms.size(); ++at) {
      if (rule.atoms[at].relation != &whole_) continue;
      if (const std::optional<Id> id = constant_at(rule, rule.atoms[at], column_)) {
        narrow(rule.atoms[at], *id);
        continue;
      }
      for (const Id id : concluded_) {
        Rule variant = rule;
        const Variable variable = rule.atoms[at].columns[column_];
        variant.constants |= variable_bit(variable);
        if (variable != kIgnored) variant.frame[variable] = id;
        narrow(variant.atoms[at], id);
        add_variants(std::move(variant), at + 1, rules);
      }
    }
    const std::optional<Id> id = rule.head.relation == &whole_ ? constant_at(rule, rule.head, column_) : std::nullopt;
    if (id && concluded_.contains(*id)) narrow(rule.head, *id);
    rules.push_back(std::move(rule));
  }

  void narrow(Atom& atom, Id id) {
    Tuples*& part = parts_[id];
    if (part == nullptr) part = &partitions_.parts.emplace_back(whole_.width() - 1);
    atom.relation = part;
    atom.columns.erase(atom.columns.begin() + column_);
  }

  /// From the whole to a part. Each column has the variable of its own number.
  Rule copying_rule(Id id) {
    Atom wide{&whole_};
    for (Variable variable = 0; variable < whole_.width(); ++variable) wide.columns.push_back(variable);
    Rule rule{
        .atoms = {wide}, .head = wide, .constants = variable_bit(column_), .frame = std::vector(whole_.width(), id)};
    narrow(rule.head, id);
    return rule;
  }

  Tuples& whole_;
  unsigned column_;
  Partitions& partitions_;
  std::set<Id> concluded_;
  std::map<Id, Tuples*> parts_;
};

}  // namespace

Partitions partition(std::vector<Rule>& rules) {
  std::vector<Tuples*> derived;
  for (const Rule& rule : rules) {
    if (std::ranges::count(derived, rule.head.relation) == 0) derived.push_back(rule.head.relation);
  }
  Partitions partitions;
  for (Tuples* whole : derived) {
    if (const std::optional<unsigned> column = column_to_cut_by(rules, *whole))
      Cut(*whole, *column, partitions).apply(rules);
  }
  return partitions;
}

}  // namespace jertl::engine::bulk
