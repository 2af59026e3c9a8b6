// Explanations for Graphviz. Arrows lead from premises to what follows from them, and from causes to what they hinder.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/explain/forms/fact_text.hpp"
#include "engine/explain/forms/forms.hpp"
#include "lang/syntax/source.hpp"

namespace jertl::engine::explain {
namespace {

constexpr std::string_view kGraphStyle =
    "  rankdir=BT;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n";
constexpr std::string_view kGivenStyle = R"(style=filled, fillcolor="#eeeeee")";

/// Graphviz reads backslashes and entities inside a label.
std::string dot_escaped(std::string_view text) {
  std::string escaped;
  for (const char letter : lang::printable(text)) {
    if (letter == '"' || letter == '\\') escaped += '\\';
    escaped += letter;
    if (letter == '&') escaped += "amp;";
  }
  return escaped;
}

void draw_node(std::ostream& out, const std::string& id, const std::string& title, const std::string& note,
               std::string_view style) {
  out << fmt::format("  {} [label=\"{}{}{}\", {}];\n", id, dot_escaped(clipped(title)), note.empty() ? "" : "\\n",
                     dot_escaped(note), style);
}

std::string origin_note(const Proof::Step& step) {
  if (step.rule.empty()) return "";
  return (step.given ? "given by " : "") + step.rule + (step.location ? " (" + place_text(*step.location) + ")" : "");
}

void draw_step(std::ostream& out, const Proof::Step& step, const std::string& id) {
  draw_node(out, id, fact_text(step.fact), origin_note(step), step.given ? kGivenStyle : "style=rounded");
  for (const std::size_t premise : step.premises) out << fmt::format("  fact{} -> {};\n", premise, id);
  for (const std::size_t total : step.totals) out << fmt::format("  total{} -> {};\n", total, id);
  for (std::size_t at = 0; at < step.absences.size(); ++at) {
    const std::string absence = fmt::format("{}not{}", id, at);
    draw_node(out, absence, step.absences[at].condition, bindings_text(step.absences[at].bindings), "style=dashed");
    out << fmt::format("  {} -> {} [style=dashed];\n", absence, id);
  }
  for (std::size_t at = 0; at < step.decisions.size(); ++at) {
    const Proof::Decision& decision = step.decisions[at];
    const std::string table = fmt::format("{}table{}", id, at);
    std::vector<std::string> places;
    for (const Proof::Decision::Row& row : decision.rows) places.push_back(place_text(row.location));
    draw_node(out, table, fmt::format("table {} gives {}", decision.table, json_text(decision.result)),
              places.empty() ? "no row fits" : clipped(fmt::to_string(fmt::join(places, ", "))), "shape=tab");
    out << fmt::format("  {} -> {};\n", table, id);
  }
}

void draw_total(std::ostream& out, const Proof::Total& total, const std::string& id) {
  draw_node(out, id, total.expression, "is " + clipped(json_text(total.value)), "shape=note");
  for (const auto& [value, facts] : total.parts) {
    for (const std::size_t fact : facts) {
      out << fmt::format("  fact{} -> {} [label=\" {}\"];\n", fact, id, dot_escaped(clipped(json_text(value))));
    }
  }
}

void draw_obstacle(std::ostream& out, const Obstacle& obstacle, const std::string& id) {
  const std::string rule = obstacle.rule.empty() ? "" : obstacle.rule + " (" + place_text(obstacle.location) + "): ";
  const std::string with = obstacle.bindings.empty() ? "" : "with " + bindings_text(obstacle.bindings) + ": ";
  draw_node(out, id, rule + obstacle.text, with + obstacle.reason, "style=dashed");
  for (std::size_t at = 0; at < obstacle.evidence.size(); ++at) {
    const auto& [fact, differences] = obstacle.evidence[at];
    const std::string near = fmt::format("{}_fact{}", id, at);
    draw_node(out, near, fact_text(fact), fmt::to_string(fmt::join(differences, "; ")), kGivenStyle);
    out << fmt::format("  {} -> {} [style=dashed];\n", near, id);
  }
  for (std::size_t at = 0; at < obstacle.causes.size(); ++at) {
    const std::string cause = fmt::format("{}_{}", id, at);
    draw_obstacle(out, obstacle.causes[at], cause);
    out << fmt::format("  {} -> {};\n", cause, id);
  }
}

}  // namespace

void print_obstacle_as_dot(std::ostream& out, const Obstacle& obstacle) {
  out << "digraph obstacle {\n" << kGraphStyle;
  draw_obstacle(out, obstacle, "obstacle");
  out << "  obstacle [penwidth=2];\n}\n";
}

void print_proof_as_dot(std::ostream& out, const Proof& proof) {
  out << "digraph proof {\n" << kGraphStyle;
  for (std::size_t at = 0; at < proof.steps.size(); ++at) draw_step(out, proof.steps[at], fmt::format("fact{}", at));
  for (std::size_t at = 0; at < proof.totals.size(); ++at) {
    draw_total(out, proof.totals[at], fmt::format("total{}", at));
  }
  for (const std::size_t asked : proof.asked) out << fmt::format("  fact{} [penwidth=2];\n", asked);
  out << "}\n";
}

}  // namespace jertl::engine::explain
