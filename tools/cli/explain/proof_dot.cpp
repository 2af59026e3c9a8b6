// A proof for Graphviz. Arrows lead from premises to what follows from them.
#include <fmt/core.h>

#include "jertl/json.hpp"
#include "tools/cli/explain/fact_text.hpp"
#include "tools/cli/explain/proof_forms.hpp"

namespace jertl::cli {
namespace {

/// Graphviz reads backslashes and entities inside a label.
std::string dot_escaped(std::string_view text) {
  std::string escaped;
  for (const char letter : console::neutralised(text)) {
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

void draw_step(std::ostream& out, const Proof::Step& step, const std::string& id, const Limits& limits) {
  draw_node(out, id, fact_text(step.fact, limits), origin_note(step),
            step.given ? R"(style=filled, fillcolor="#eeeeee")" : "style=rounded");
  for (const std::size_t premise : step.premises) out << fmt::format("  fact{} -> {};\n", premise, id);
  for (const std::size_t total : step.totals) out << fmt::format("  total{} -> {};\n", total, id);
  for (std::size_t at = 0; at < step.absences.size(); ++at) {
    const std::string absence = fmt::format("{}not{}", id, at);
    draw_node(out, absence, step.absences[at].condition, bindings_text(step.absences[at].bindings, limits),
              "style=dashed");
    out << fmt::format("  {} -> {} [style=dashed];\n", absence, id);
  }
}

void draw_total(std::ostream& out, const Proof::Total& total, const std::string& id, const Limits& limits) {
  draw_node(out, id, total.expression, "is " + clipped(to_json(total.value, limits)), "shape=note");
  for (const auto& [value, facts] : total.parts) {
    for (const std::size_t fact : facts) {
      out << fmt::format("  fact{} -> {} [label=\" {}\"];\n", fact, id, dot_escaped(clipped(to_json(value, limits))));
    }
  }
}

}  // namespace

void print_proof_as_dot(std::ostream& out, const Proof& proof, const Limits& limits) {
  out << "digraph proof {\n  rankdir=BT;\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n";
  for (std::size_t at = 0; at < proof.steps.size(); ++at)
    draw_step(out, proof.steps[at], fmt::format("fact{}", at), limits);
  for (std::size_t at = 0; at < proof.totals.size(); ++at) {
    draw_total(out, proof.totals[at], fmt::format("total{}", at), limits);
  }
  for (const std::size_t asked : proof.asked) out << fmt::format("  fact{} [penwidth=2];\n", asked);
  out << "}\n";
}

}  // namespace jertl::cli
