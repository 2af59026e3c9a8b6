// What keeps conditions from holding, for people and as JSON.
#include <boost/json/array.hpp>

#include "engine/explain/forms/fact_text.hpp"
#include "engine/explain/forms/forms.hpp"

namespace jertl::engine::explain {

void print_obstacle(const Page& page, const Obstacle& obstacle, std::size_t indent) {
  std::ostream& out = page.out;
  const std::string margin(indent, ' ');
  out << margin;
  if (!obstacle.rule.empty()) {
    page.paint(Emphasis::rule, "rule " + obstacle.rule) << " (" << place_text(obstacle.location) << "): ";
  }
  page.paint(Emphasis::subject, obstacle.text) << '\n';
  if (!obstacle.bindings.empty()) out << margin << "  with " << bindings_text(obstacle.bindings) << '\n';
  out << margin << "  " << obstacle.reason << '\n';
  for (const Obstacle::Evidence& evidence : obstacle.evidence) {
    out << margin << "    " << clipped(fact_text(evidence.fact)) << '\n';
    for (const std::string& difference : evidence.differences) {
      out << margin << "      ";
      page.paint(Emphasis::difference, difference) << '\n';
    }
  }
  for (const Obstacle& cause : obstacle.causes) print_obstacle(page, cause, indent + 2);
}

namespace {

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

}  // namespace

void print_obstacle_as_json(std::ostream& out, const Obstacle& obstacle) {
  out << json_text(obstacle_json(obstacle)) << '\n';
}

}  // namespace jertl::engine::explain
