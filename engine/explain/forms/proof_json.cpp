// A proof as JSON trees, written from a stack of its own, since a proof may be deeper than any recursion could go.
#include <boost/json/array.hpp>
#include <unordered_set>
#include <variant>

#include "engine/explain/forms/fact_text.hpp"
#include "engine/explain/forms/forms.hpp"

namespace jertl::engine::explain {
namespace {

/// Whether the tree under `root`, with each shared part spelled out, has few enough nodes.
bool fits_as_a_tree(const Proof& proof, std::size_t root) {
  constexpr std::size_t kMostNodes = 100'000;
  std::size_t nodes = 0;
  for (std::vector<std::size_t> stack{root}; !stack.empty();) {
    if (++nodes + stack.size() > kMostNodes) return false;
    const Proof::Step& step = proof.steps[stack.back()];
    stack.pop_back();
    stack.insert(stack.end(), step.premises.begin(), step.premises.end());
    for (const std::size_t total : step.totals) {
      for (const auto& part : proof.totals[total].parts)
        stack.insert(stack.end(), part.facts.begin(), part.facts.end());
    }
  }
  return true;
}

class JsonTreeWriter {
 public:
  JsonTreeWriter(const Proof& proof, bool repeats) : proof_(proof), repeats_(repeats) {}

  void write(std::ostream& out, std::size_t root) {
    for (std::vector<Piece> stack{root}; !stack.empty();) {
      const Piece piece = std::move(stack.back());
      stack.pop_back();
      if (const auto* text = std::get_if<std::string>(&piece)) {
        out << *text;
        continue;
      }
      add_step(std::get<std::size_t>(piece));
      stack.insert(stack.end(), std::make_move_iterator(pieces_.rbegin()), std::make_move_iterator(pieces_.rend()));
      pieces_.clear();
    }
    out << '\n';
  }

 private:
  /// Text, or a step whose tree goes there.
  using Piece = std::variant<std::string, std::size_t>;

  void add_text(std::string text) { pieces_.emplace_back(std::move(text)); }

  /// Leaves the object open, with an array begun under the key `list`.
  void open(const boost::json::object& fields, const std::string& list) {
    std::string text = json_text(fields);
    text.back() = ',';
    add_text(text + '"' + list + "\":[");
  }

  void add_trees(const std::vector<std::size_t>& steps) {
    for (std::size_t at = 0; at < steps.size(); ++at) {
      if (at > 0) add_text(",");
      pieces_.emplace_back(steps[at]);
    }
  }

  static boost::json::object fields_of(const Proof::Step& step) {
    boost::json::object fields = envelope_of(step.fact);
    if (step.given) fields["given"] = true;
    if (!step.rule.empty()) fields[step.given ? "given_by" : "rule"] = step.rule;
    if (step.location) {
      fields["file"] = step.location->file;
      fields["line"] = step.location->line;
    }
    return fields;
  }

  static boost::json::object fields_of(const Proof::Decision& decision) {
    boost::json::array rows;
    for (const auto& [index, location, text] : decision.rows) {
      rows.emplace_back(
          boost::json::object{{"index", index}, {"file", location.file}, {"line", location.line}, {"text", text}});
    }
    boost::json::object fields{{"table", decision.table}, {"inputs", decision.inputs}};
    fields["result"] = decision.result;
    fields["rows"] = std::move(rows);
    return fields;
  }

  void add_step(std::size_t number) {
    const Proof::Step& step = proof_.steps[number];
    boost::json::object fields = fields_of(step);
    const bool is_repeated = !step.given && !repeats_ && !written_steps_.insert(number).second;
    if (is_repeated) fields["repeated"] = true;
    if (step.given || is_repeated) return add_text(json_text(fields));
    for (const auto& [condition, bindings] : step.absences) {
      boost::json::array& absent = fields.emplace("absent", boost::json::array()).first->value().as_array();
      absent.emplace_back(boost::json::object{{"condition", condition}, {"bindings", bindings}});
    }
    for (const Proof::Decision& decision : step.decisions) {
      fields.emplace("decisions", boost::json::array()).first->value().as_array().emplace_back(fields_of(decision));
    }
    open(fields, "premises");
    add_trees(step.premises);
    for (std::size_t at = 0; at < step.totals.size(); ++at) {
      add_text(at == 0 ? R"(],"totals":[)" : ",");
      add_total(step.totals[at]);
    }
    add_text("]}");
  }

  void add_total(std::size_t number) {
    const Proof::Total& total = proof_.totals[number];
    boost::json::object fields{{"expression", total.expression}};
    fields["value"] = total.value;
    if (!repeats_ && !written_totals_.insert(number).second) {
      fields["repeated"] = true;
      return add_text(json_text(fields));
    }
    open(fields, "parts");
    for (std::size_t at = 0; at < total.parts.size(); ++at) {
      add_text((at > 0 ? R"(,{"value":)" : R"({"value":)") + json_text(total.parts[at].value) + R"(,"premises":[)");
      add_trees(total.parts[at].facts);
      add_text("]}");
    }
    add_text("]}");
  }

  const Proof& proof_;
  bool repeats_;
  std::unordered_set<std::size_t> written_steps_, written_totals_;
  std::vector<Piece> pieces_;  // of the step being written
};

}  // namespace

void print_proof_as_json(std::ostream& out, const Proof& proof) {
  for (const std::size_t root : proof.asked) JsonTreeWriter(proof, fits_as_a_tree(proof, root)).write(out, root);
}

}  // namespace jertl::engine::explain
