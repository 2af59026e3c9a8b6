// Draws kinds, tables and rules for Graphviz. Nodes are numbered, so a user's text stands only in labels.
#include "lang/tooling/graph.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "lang/analyze/reads.hpp"
#include "lang/syntax/table.hpp"

namespace jertl::lang {
namespace {

/// Graphviz reads backslash escapes and HTML entities between the quotes.
std::string dot_label(std::string_view text) {
  std::string label = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\' || c == '\n') label += '\\';
    label += c == '&' ? "&amp;" : std::string(1, c == '\n' ? 'n' : c);
  }
  return label + '"';
}

std::string_view arrow_style(Through through) {
  if (through == Through::negation) return R"( [label="not", style=dashed])";
  return through == Through::collection ? R"( [label="collect", style=dashed])" : "";
}

std::string_view arrow_style(const Conclusion& conclusion) {
  const auto* action = std::get_if<Action>(&conclusion.node);
  if (action == nullptr) return "";
  return action->added ? R"( [label=":+", style=bold])" : R"( [label=":-", style=bold])";
}

std::string caption_of(const KindDeclaration& kind) {
  std::string caption = kind.name;
  for (const std::string& field : kind.key_fields)
    caption += (&field == kind.key_fields.data() ? "\nkey " : ", ") + field;
  if (kind.keep == Keep::all) return caption;
  return fmt::format("{}\nkeep {} {}", caption, kind.keep == Keep::min ? "min" : "max", kind.keep_field);
}

std::string caption_of(const Rule& rule) {
  std::string caption = rule.ruleset.empty() || rule.ruleset == rule.name ? rule.name : rule.ruleset + '.' + rule.name;
  return rule.priority == 0 ? caption : fmt::format("{}\npriority {}", caption, rule.priority);
}

std::string caption_of(const Function& function, const Module& module) {
  const Table& table = *function.table;
  return fmt::format("{}\n{}, {} row{}{}", function.name, name_of(table.policy), table.rows.size(),
                     table.rows.size() == 1 ? "" : "s", table.sheet ? '\n' + module.files[table.sheet->file].name : "");
}

class Drawing {
 public:
  explicit Drawing(const Module& module) {
    for (const Stratum& stratum : module.strata) derived_.insert(stratum.kinds.begin(), stratum.kinds.end());
    for (const CallKind& call : module.calls) add_kind(call.kind, call.kind, "shape=cds");
    for (const KindDeclaration& kind : module.kinds) add_kind(kind.name, caption_of(kind), style_of(kind.name));
    for (std::size_t number = 0; number < module.rules.size(); ++number) add_rule(module.rules[number], number);
    add_tables(module);
  }

  std::string text() const {
    return "digraph rules {\n  rankdir=LR;\n  node [fontname=Helvetica];\n  edge [fontname=Helvetica, fontsize=10];\n" +
           nodes_ + arrows_ + "}\n";
  }

 private:
  std::string_view style_of(const std::string& kind) const {
    return derived_.contains(kind) ? "shape=box" : "shape=box, style=filled, fillcolor=gray90";
  }

  void add_kind(const std::string& kind, const std::string& caption, std::string_view style) {
    const std::string& id = ids_[kind] = fmt::format("k{}", ids_.size());
    nodes_ += fmt::format("  {} [label={}, {}];\n", id, dot_label(caption), style);
  }

  const std::string& id_of(const std::string& kind) {
    if (!ids_.contains(kind)) add_kind(kind, kind.empty() ? "any kind, by key" : kind, style_of(kind));
    return ids_.at(kind);
  }

  void add_rule(const Rule& rule, std::size_t number) {
    nodes_ +=
        fmt::format("  r{} [label={}{}];\n", number, dot_label(caption_of(rule)), rule.acts ? ", style=bold" : "");
    std::set<std::string> drawn;
    const auto draw = [&](const std::string& arrow) {
      if (drawn.insert(arrow).second) arrows_ += "  " + arrow + ";\n";
    };
    const std::vector<Read> reads = reads_of(rule);
    for (const Read& read : reads) {
      draw(fmt::format("{} -> r{}{}", id_of(read.condition->kind), number, arrow_style(read.through)));
    }
    for (const Conclusion& conclusion : rule.conclusions) {
      for (const std::string& kind : kinds_written(conclusion, reads)) {
        draw(fmt::format("r{} -> {}{}", number, id_of(kind), arrow_style(conclusion)));
      }
    }
  }

  void add_tables(const Module& module) {
    for (std::size_t number = 0; number < module.functions.size(); ++number) {
      if (!module.functions[number].table) continue;
      nodes_ += fmt::format("  t{} [label={}, shape=tab];\n", number,
                            dot_label(caption_of(module.functions[number], module)));
    }
    for (std::size_t rule = 0; rule < module.rules.size(); ++rule) {
      for (const std::size_t table : tables_called_by(module.rules[rule], module)) {
        arrows_ += fmt::format("  t{} -> r{} [style=dotted];\n", table, rule);
      }
    }
  }

  std::set<std::string> derived_;
  std::map<std::string, std::string> ids_;  // by kind
  std::string nodes_;
  std::string arrows_;
};

}  // namespace

std::string draw_graph(const Module& module) { return Drawing(module).text(); }

}  // namespace jertl::lang
