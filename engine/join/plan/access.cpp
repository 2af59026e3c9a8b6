#include "engine/join/plan/access.hpp"

#include <algorithm>

#include "engine/join/plan/plan.hpp"

namespace jertl::engine {
namespace {

bool joins(const Term* term) { return term != nullptr && !term->needs.empty(); }

bool are_bound(const std::vector<Slot>& slots, const Bound& bound) {
  return std::ranges::all_of(slots, [&](Slot slot) { return is_bound(bound, slot); });
}

/// Any fixed order lets rules that write the same keys in another order share an index.
bool path_before(const Term* left, const Term* right) {
  const auto word = [](Path::Step step) { return step.operand.word(); };
  if (left->path.of_key != right->path.of_key) return left->path.of_key;
  return std::ranges::lexicographical_compare(left->path.steps, right->path.steps, {}, word, word);
}

void consider_key(const Term& term, Terms& keys) {
  const bool clashes = std::ranges::any_of(keys, [&](const Term* other) {
    return other->has_column_of(term) || (other->branches_out() && term.branches_out()) ||
           (other->operand_parts != Parts::whole && term.operand_parts != Parts::whole);
  });
  if (!clashes && keys.size() < FactStep::kMostKeys) keys.push_back(&term);
}

/// Best is a column that is bounded at both ends, then an interval, and then one bound.
void choose_range(Terms usable, AccessPath& access) {
  std::erase_if(usable, [&](const Term* term) {
    return !std::ranges::all_of(access.keys, [term](const Term* key) { return term->is_filed_with(*key); });
  });
  const auto worth = [](const Term* term) { return !joins(term) ? 1 : term->breaks_tie ? 4 : 8; };
  int best = 0;
  const auto consider = [&](int score, const Term* low, const Term* high, const Term* far_end) {
    if (score <= best) return;
    best = score;
    access.low = low;
    access.high = high;
    access.far_end = far_end;
  };
  for (const Term* term : usable) {
    if (term->test == Term::Test::starts_with) consider(2 * worth(term) + 1, term, nullptr, nullptr);
    if (term->test == Term::Test::at_least) consider(worth(term), term, nullptr, nullptr);
    if (term->test != Term::Test::at_most) continue;
    consider(worth(term), nullptr, term, nullptr);
    for (const Term* low : usable) {
      if (low->test != Term::Test::at_least) continue;
      if (low->has_column_of(*term) && low->is_filed_with(*term)) {
        consider(worth(low) + worth(term) + 1, low, term, nullptr);
      } else if (joins(low) && joins(term) && !low->branches_out() && !term->branches_out()) {
        consider(worth(low) + worth(term), nullptr, term, low);
      }
    }
  }
}

bool adds_join(const AccessPath& access) {
  return joins(access.low) || joins(access.high) ||
         std::ranges::any_of(access.keys, [](const Term* term) { return joins(term) && !term->is_plain(); });
}

AccessPath access_by(const Terms& usable) {
  AccessPath access;
  for (const bool plain : {true, false}) {
    for (const Term* term : usable) {
      if (term->is_exact() && joins(term) && term->is_plain() == plain) consider_key(*term, access.keys);
    }
  }
  choose_range(usable, access);
  // A constant that stands for several would only multiply the probes of a join.
  const bool is_join = adds_join(access);
  for (const Term* term : usable) {
    const bool is_single = term->operand_parts == Parts::whole && term->column_parts == Parts::whole;
    const bool fits = !access.is_ranged() || access.range().is_filed_with(*term);
    if (term->is_exact() && !joins(term) && fits && (is_single || !is_join)) consider_key(*term, access.keys);
  }
  std::ranges::stable_sort(access.keys, path_before);
  return access;
}

/// How well the branches of a union are served, from worst to best.
enum class Service : std::uint8_t { not_at_all, by_constants, by_ranges, by_equalities };

Service serve_union(const Term& any, const Terms& common, const Bound& bound, std::vector<AccessPath>& accesses) {
  bool is_join = false;
  bool is_exact = true;
  bool has_terms = false;
  for (const Term::Branch& branch : any.branches) {
    Terms terms;
    add_usable(branch.terms, bound, terms);
    std::erase_if(terms, [](const Term* term) { return term->test == Term::Test::any_of; });
    const bool is_served = !terms.empty();
    has_terms = has_terms || is_served;
    is_join = is_join || std::ranges::any_of(terms, joins);
    is_exact = is_exact && (!is_served || std::ranges::any_of(terms, &Term::is_exact));
    terms.insert(terms.end(), common.begin(), common.end());
    AccessPath& access = accesses.emplace_back(access_by(terms));
    for (const Conjunct& gate : branch.gates) {
      if (gate.tame && are_bound(gate.needs, bound)) access.gates.push_back(&gate);
    }
    if (!is_served && access.gates.empty()) return Service::not_at_all;
  }
  if (!is_join) return has_terms ? Service::by_constants : Service::not_at_all;
  return is_exact ? Service::by_equalities : Service::by_ranges;
}

}  // namespace

bool AccessPath::is_hashed() const { return !is_ranged() && std::ranges::all_of(keys, &Term::has_plain_column); }

bool AccessPath::is_plain() const { return !is_ranged() && std::ranges::all_of(keys, &Term::is_plain); }

void add_usable(std::span<const Term> terms, const Bound& bound, Terms& usable) {
  for (const Term& term : terms) {
    if (term.test == Term::Test::any_of || are_bound(term.needs, bound)) usable.push_back(&term);
  }
}

Terms plain_keys(const Terms& usable) {
  Terms keys;
  for (const bool joining : {true, false}) {
    for (const Term* term : usable) {
      if (term->is_plain() && joins(term) == joining) consider_key(*term, keys);
    }
  }
  std::ranges::sort(keys, path_before);
  return keys;
}

void choose_accesses(const Terms& usable, const Bound& bound, Probe& probe) {
  if (std::ranges::all_of(usable, &Term::is_plain)) return;
  AccessPath alone = access_by(usable);
  probe.accesses_join = adds_join(alone);
  Service to_beat = probe.accesses_join ? Service::by_ranges : Service::by_constants;
  if (alone.is_plain()) {
    to_beat = Service::not_at_all;
  } else {
    probe.accesses.push_back(std::move(alone));
  }
  for (const Term* term : usable) {
    std::vector<AccessPath> accesses;
    const Service service =
        term->test == Term::Test::any_of ? serve_union(*term, usable, bound, accesses) : Service::not_at_all;
    if (service <= to_beat) continue;
    to_beat = service;
    probe.accesses = std::move(accesses);
    probe.accesses_join = service > Service::by_constants;
  }
}

}  // namespace jertl::engine
