// A proof for people.
#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "engine/explain/forms/fact_text.hpp"
#include "engine/explain/forms/forms.hpp"

namespace jertl::engine::explain {
namespace {

class ProofPrinter {
 public:
  ProofPrinter(const Page& page, const Proof& proof)
      : page_(page), proof_(proof), marks_(proof.steps.size()), totals_shown_(proof.totals.size()) {}

  void print_tree(std::size_t root) {
    print_step(root, 0);
    for (; !postponed_.empty(); postponed_.pop_front()) {
      Mark& mark = marks_[postponed_.front()];
      page_.out << "\n[" << mark.part << "] ";
      mark.shown = true;
      print_derivation(proof_.steps[postponed_.front()], 0);
    }
  }

 private:
  static constexpr std::size_t kDeepestIndent = 16;
  static constexpr std::size_t kMostParts = 10;

  struct Mark {
    bool shown = false;
    std::size_t part = 0;  // the number under which its proof is postponed
  };

  std::ostream& line(std::size_t depth) { return page_.out << std::string(2 * depth, ' '); }

  void end_with(const std::string& note) { page_.paint(Emphasis::aside, "  " + note) << '\n'; }

  static std::string rule_text(const Proof::Step& step) {
    return "rule " + step.rule + (step.location ? " (" + place_text(*step.location) + ")" : "");
  }

  void print_step(std::size_t number, std::size_t depth) {
    const Proof::Step& step = proof_.steps[number];
    Mark& mark = marks_[number];
    line(depth);
    if (!step.given && !mark.shown && mark.part == 0 && depth < kDeepestIndent) {
      mark.shown = true;
      return print_derivation(step, depth);
    }
    page_.out << clipped(fact_text(step.fact));
    if (step.given) return end_with(step.rule.empty() ? "given" : "given by " + rule_text(step));
    if (!mark.shown && mark.part == 0) {
      mark.part = ++parts_;
      postponed_.push_back(number);
    }
    end_with(mark.part != 0 ? fmt::format("see [{}]", mark.part) : "see above");
  }

  void print_derivation(const Proof::Step& step, std::size_t depth) {
    page_.paint(Emphasis::subject, clipped(fact_text(step.fact)));
    page_.paint(Emphasis::rule, "  by " + rule_text(step)) << '\n';
    for (const std::size_t premise : step.premises) print_step(premise, depth + 1);
    for (const Proof::Absence& absence : step.absences) {
      line(depth + 1) << absence.condition;
      end_with(absence.bindings.empty() ? "holds" : "holds with " + bindings_text(absence.bindings));
    }
    for (const std::size_t total : step.totals) print_total(total, depth + 1);
    for (std::size_t at = 0; at < std::min(step.decisions.size(), kMostParts); ++at)
      print_decision(step.decisions[at], depth + 1);
    print_rest(step.decisions.size(), depth + 1);
  }

  void print_decision(const Proof::Decision& decision, std::size_t depth) {
    line(depth) << "table " << decision.table << " gives " << clipped(json_text(decision.result));
    end_with((decision.rows.empty() ? "since no row fits " : "for ") + bindings_text(decision.inputs));
    for (std::size_t at = 0; at < std::min(decision.rows.size(), kMostParts); ++at) {
      line(depth + 1) << clipped(decision.rows[at].text);
      end_with("(" + place_text(decision.rows[at].location) + ")");
    }
    print_rest(decision.rows.size(), depth + 1);
  }

  void print_total(std::size_t number, std::size_t depth) {
    const Proof::Total& total = proof_.totals[number];
    line(depth) << total.expression << " is " << clipped(json_text(total.value));
    if (totals_shown_[number]) return end_with("see above");
    totals_shown_[number] = true;
    end_with(fmt::format("from {} part{}", fmt::group_digits(total.parts.size()), total.parts.size() == 1 ? "" : "s"));
    for (std::size_t at = 0; at < std::min(total.parts.size(), kMostParts); ++at) {
      line(depth + 1) << clipped(json_text(total.parts[at].value)) << " from\n";
      for (const std::size_t fact : total.parts[at].facts) print_step(fact, depth + 2);
    }
    print_rest(total.parts.size(), depth + 1);
  }

  void print_rest(std::size_t count, std::size_t depth) {
    if (count <= kMostParts) return;
    line(depth) << fmt::format("and {} more", fmt::group_digits(count - kMostParts));
    end_with("--format json has them all");
  }

  const Page& page_;
  const Proof& proof_;
  std::vector<Mark> marks_;  // by step
  std::vector<bool> totals_shown_;
  std::deque<std::size_t> postponed_;
  std::size_t parts_ = 0;
};

}  // namespace

void print_proof(const Page& page, const Proof& proof) {
  ProofPrinter printer(page, proof);
  for (std::size_t at = 0; at < proof.asked.size(); ++at) {
    if (at > 0) page.out << '\n';
    printer.print_tree(proof.asked[at]);
  }
}

}  // namespace jertl::engine::explain
