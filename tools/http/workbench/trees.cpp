#include "tools/http/workbench/trees.hpp"

#include <fmt/core.h>

#include <deque>
#include <map>
#include <utility>

#include "tools/console/wording.hpp"
#include "tools/http/web/answers.hpp"

namespace jertl::http {
namespace {

constexpr std::size_t kMostNodes = 5000;
constexpr std::size_t kMostParts = 200;

class Forest {
 public:
  static constexpr std::size_t kTop = ~std::size_t{0};

  std::size_t size() const { return nodes_.size(); }
  boost::json::object& operator[](std::size_t node) { return nodes_[node].get_object(); }

  std::size_t add(std::size_t parent, std::string_view type, const std::string& text) {
    nodes_.push_back({{"type", type}, {"text", text}, {"children", boost::json::array()}});
    link(parent, size() - 1);
    return size() - 1;
  }

  std::size_t add_fact(std::size_t parent, const Fact& fact) {
    const std::size_t node = add(parent, "fact", json_text(fact.value));
    (*this)[node]["kind"] = fact.kind;
    return node;
  }

  void link(std::size_t parent, std::size_t child) {
    (parent == kTop ? roots_ : (*this)[parent]["children"].get_array()).emplace_back(child);
  }

  boost::json::object finish() { return {{"roots", std::move(roots_)}, {"nodes", std::move(nodes_)}}; }

 private:
  boost::json::array roots_, nodes_;
};

std::string with_bindings(const boost::json::object& bindings) {
  std::string text;
  for (const auto& [name, value] : bindings)
    text += fmt::format("{}{} = {}", text.empty() ? "with " : ", ", std::string_view(name), json_text(value));
  return text;
}

/// Breadth first, so that what is cut off lies deepest.
class ProofDrawer {
 public:
  explicit ProofDrawer(const Proof& proof) : proof_(proof) {}

  boost::json::object draw() {
    for (std::size_t at = 0; at < std::min(proof_.asked.size(), kMostParts); ++at)
      add_step(Forest::kTop, proof_.asked[at]);
    add_rest(Forest::kTop, proof_.asked.size());
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const std::size_t node = nodes_.at(waiting_.front());
      if (forest_.size() < kMostNodes) {
        add_grounds(node, proof_.steps[waiting_.front()]);
      } else {
        forest_[node]["cut"] = true;
      }
    }
    return forest_.finish();
  }

 private:
  void add_step(std::size_t parent, std::size_t number) {
    if (const auto known = nodes_.find(number); known != nodes_.end()) return forest_.link(parent, known->second);
    const Proof::Step& step = proof_.steps[number];
    const std::size_t node = nodes_[number] = forest_.add_fact(parent, step.fact);
    if (!step.rule.empty()) forest_[node]["rule"] = step.rule;
    if (step.location) forest_[node]["location"] = location_json(*step.location);
    if (step.given) {
      forest_[node]["note"] = "given";
    } else {
      waiting_.push_back(number);
    }
  }

  void add_grounds(std::size_t node, const Proof::Step& step) {
    for (const std::size_t premise : step.premises) add_step(node, premise);
    for (const auto& [condition, bindings] : step.absences) {
      const std::size_t absence = forest_.add(node, "condition", condition);
      forest_[absence]["note"] = with_bindings(bindings);
    }
    for (const Proof::Decision& decision : step.decisions) add_decision(node, decision);
    for (const std::size_t number : step.totals) {
      const Proof::Total& total = proof_.totals[number];
      const std::size_t sum = forest_.add(node, "condition", total.expression);
      forest_[sum]["note"] = "is " + json_text(total.value);
      for (std::size_t at = 0; at < std::min(total.parts.size(), kMostParts); ++at) {
        const std::size_t part = forest_.add(sum, "condition", json_text(total.parts[at].value));
        for (const std::size_t fact : total.parts[at].facts) add_step(part, fact);
      }
      add_rest(sum, total.parts.size());
    }
  }

  void add_decision(std::size_t parent, const Proof::Decision& decision) {
    const std::size_t node = forest_.add(parent, "condition", "table " + decision.table);
    forest_[node]["note"] = fmt::format("{}, {}", with_bindings(decision.inputs),
                                        decision.rows.empty() ? "has no row" : "gives " + json_text(decision.result));
    forest_[node]["table"] = decision.table;
    boost::json::array& rows = forest_[node]["rows"].emplace_array();
    for (const Proof::Decision::Row& row : decision.rows) rows.emplace_back(row.index);
  }

  void add_rest(std::size_t parent, std::size_t count) {
    if (count > kMostParts) forest_.add(parent, "remark", "and " + console::with_commas(count - kMostParts) + " more");
  }

  const Proof& proof_;
  Forest forest_;
  std::map<std::size_t, std::size_t> nodes_;  // by step
  std::deque<std::size_t> waiting_;           // steps
};

void add_obstacle(Forest& forest, std::size_t parent, const Obstacle& obstacle) {
  const std::size_t node = forest.add(parent, "condition", obstacle.text);
  forest[node]["note"] = with_bindings(obstacle.bindings);
  forest[node]["location"] = location_json(obstacle.location);
  if (!obstacle.rule.empty()) forest[node]["rule"] = obstacle.rule;
  forest.add(node, "remark", obstacle.reason);
  for (const auto& [fact, differences] : obstacle.evidence) {
    const std::size_t near = forest.add_fact(node, fact);
    for (const std::string& difference : differences) forest.add(near, "difference", difference);
  }
  for (const Obstacle& cause : obstacle.causes) add_obstacle(forest, node, cause);
}

}  // namespace

boost::json::object proof_forest(const Proof& proof) { return ProofDrawer(proof).draw(); }

boost::json::object obstacle_forest(const Obstacle& obstacle) {
  Forest forest;
  add_obstacle(forest, Forest::kTop, obstacle);
  return forest.finish();
}

}  // namespace jertl::http
