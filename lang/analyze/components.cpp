// Tarjan's algorithm, with a stack of its own so that a chain of kinds may be of any length.
#include "lang/analyze/components.hpp"

#include <algorithm>
#include <limits>

namespace jertl::lang {
namespace {

class Tarjan {
 public:
  explicit Tarjan(const Successors& graph) : graph_(graph), order_(graph.size(), kUnseen) {}

  std::vector<std::vector<std::size_t>> run() && {
    for (std::size_t root = 0; root < graph_.size(); ++root) {
      if (order_[root] == kUnseen) arrive(root);
      while (!path_.empty()) step();
    }
    return std::move(components_);
  }

 private:
  static constexpr std::size_t kUnseen = std::numeric_limits<std::size_t>::max();
  static constexpr std::size_t kPlaced = kUnseen - 1;  // later than every open node

  struct Visit {
    std::size_t node;
    std::size_t lowest;  // the earliest open node that it reaches
    std::size_t next_edge = 0;
  };

  void arrive(std::size_t node) {
    order_[node] = open_.size();
    open_.push_back(node);
    path_.push_back({node, order_[node]});
  }

  void step() {
    Visit& visit = path_.back();
    if (visit.next_edge == graph_[visit.node].size()) return leave();
    const std::size_t next = graph_[visit.node][visit.next_edge++];
    if (order_[next] == kUnseen) return arrive(next);
    visit.lowest = std::min(visit.lowest, order_[next]);
  }

  void leave() {
    const Visit visit = path_.back();
    path_.pop_back();
    if (visit.lowest != order_[visit.node]) {
      path_.back().lowest = std::min(path_.back().lowest, visit.lowest);
      return;
    }
    auto& component = components_.emplace_back(open_.begin() + static_cast<std::ptrdiff_t>(visit.lowest), open_.end());
    open_.resize(visit.lowest);
    for (const std::size_t node : component) order_[node] = kPlaced;
    std::ranges::sort(component);
  }

  const Successors& graph_;
  std::vector<std::size_t> order_;  // each node's place in open_
  std::vector<std::size_t> open_;   // seen, and not yet in a component
  std::vector<Visit> path_;
  std::vector<std::vector<std::size_t>> components_;
};

}  // namespace

std::vector<std::vector<std::size_t>> strong_components(const Successors& graph) { return Tarjan(graph).run(); }

}  // namespace jertl::lang
