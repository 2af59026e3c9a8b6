#include "tools/cli/explain/obstacle_text.hpp"

#include <boost/json/array.hpp>

#include "tools/cli/explain/fact_text.hpp"

namespace jertl::cli {

void print_obstacle(console::Channel& out, const Obstacle& obstacle, const Limits& limits, std::size_t indent) {
  const std::string margin(indent, ' ');
  out << margin;
  if (!obstacle.rule.empty()) {
    out.paint(console::Style::cyan, "rule " + obstacle.rule) << " (" << place_text(obstacle.location) << "): ";
  }
  out.paint(console::Style::bold, obstacle.text) << '\n';
  if (!obstacle.bindings.empty()) out << margin << "  with " << bindings_text(obstacle.bindings, limits) << '\n';
  out << margin << "  " << obstacle.reason << '\n';
  for (const Obstacle::Evidence& evidence : obstacle.evidence) {
    out << margin << "    " << clipped(fact_text(evidence.fact, limits)) << '\n';
    for (const std::string& difference : evidence.differences) {
      out << margin << "      ";
      out.paint(console::Style::yellow, difference) << '\n';
    }
  }
  for (const Obstacle& cause : obstacle.causes) print_obstacle(out, cause, limits, indent + 2);
}

boost::json::object obstacle_json(const Obstacle& obstacle) {
  boost::json::array evidence;
  for (const auto& [fact, differences] : obstacle.evidence) {
    boost::json::object entry = envelope_of(fact);
    entry["differences"] = boost::json::array(differences.begin(), differences.end());
    evidence.emplace_back(std::move(entry));
  }
  boost::json::array causes;
  for (const Obstacle& cause : obstacle.causes) causes.emplace_back(obstacle_json(cause));

  boost::json::object tree;
  if (!obstacle.rule.empty()) tree["rule"] = obstacle.rule;
  tree["file"] = obstacle.location.file;
  tree["line"] = obstacle.location.line;
  tree["text"] = obstacle.text;
  tree["bindings"] = obstacle.bindings;
  tree["reason"] = obstacle.reason;
  tree["evidence"] = std::move(evidence);
  tree["causes"] = std::move(causes);
  return tree;
}

}  // namespace jertl::cli
