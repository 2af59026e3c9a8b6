// Every rule runs once on all that there is. From then on, a round joins each relation's delta, the tuples that came
// since its readers last saw it, with the whole of the others. A round visits only the relations that have one.
#include "engine/join/bulk/fixpoint.hpp"

#include <algorithm>
#include <unordered_map>

namespace jertl::engine::bulk {
namespace {

using Clock = std::chrono::steady_clock;

class SemiNaive {
 public:
  SemiNaive(const std::vector<Rule>& rules, Workshop& workshop, const Observer& observer)
      : rules_(rules), workshop_(workshop), observer_(observer) {
    for (const Rule& rule : rules) {
      Tuples* const head = rule.head.relation;
      heads_.push_back(&derived_.try_emplace(head, Derived{Tuples(head->width())}).first->second);
    }
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
      for (std::size_t atom = 0; atom < rules[rule].atoms.size(); ++atom) {
        const auto read = derived_.find(rules[rule].atoms[atom].relation);
        if (read != derived_.end()) read->second.readers.push_back({rule, Join(rules[rule], atom)});
      }
    }
  }

  void run() {
    for (const bool recursive : {false, true}) {
      for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
        if (is_recursive(rules_[rule]) != recursive) continue;
        Join join(rules_[rule], std::nullopt);
        apply(rule, join, nullptr, recursive);
      }
    }
    for (std::vector<Derived*> round; !waiting_.empty(); round.clear()) {
      observer_.round();
      round.swap(waiting_);
      for (Derived* relation : round) {
        Tuples delta = std::exchange(relation->delta, Tuples(relation->delta.width()));
        for (Reader& reader : relation->readers) apply(reader.rule, reader.join, &delta, true);
      }
    }
  }

 private:
  struct Reader {
    std::size_t rule;
    Join join;
  };
  struct Derived {
    Tuples delta;
    std::vector<Reader> readers;
  };

  bool is_recursive(const Rule& rule) const {
    return std::ranges::any_of(rule.atoms, [this](const Atom& atom) { return derived_.contains(atom.relation); });
  }

  void apply(std::size_t rule, Join& join, Tuples* delta, bool makes_delta) {
    const auto now = [this] { return observer_.wants_times ? Clock::now() : Clock::time_point(); };
    observer_.begins(rules_[rule]);
    const auto started = now();
    Tuples fresh = join.run(workshop_, delta);
    Cost cost{now() - started, 0, fresh.size()};
    for (Worker& worker : workshop_.workers) cost.tried += worker.take_tried();
    observer_.concluded(rules_[rule], fresh, cost);
    if (fresh.empty()) return;

    Tuples& all = *rules_[rule].head.relation;
    Derived& head = *heads_[rule];
    const bool is_awaited = head.readers.size() > (join.has_chased_all() ? 1 : 0);
    if (!makes_delta || !is_awaited) return all.insert_all(std::move(fresh), &workshop_.threads);
    all.insert_all(fresh, &workshop_.threads);
    if (head.delta.empty()) waiting_.push_back(&head);
    head.delta.insert_all(std::move(fresh), &workshop_.threads);
  }

  const std::vector<Rule>& rules_;
  Workshop& workshop_;
  const Observer& observer_;
  std::unordered_map<const Tuples*, Derived> derived_;
  std::vector<Derived*> heads_;    // by rule
  std::vector<Derived*> waiting_;  // those with a delta
};

}  // namespace

void reach_fixpoint(const std::vector<Rule>& rules, Workshop& workshop, const Observer& observer) {
  SemiNaive(rules, workshop, observer).run();
}

}  // namespace jertl::engine::bulk
