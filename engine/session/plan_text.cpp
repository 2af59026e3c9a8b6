#include "engine/session/plan_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/derive/bulk/strategy.hpp"

namespace jertl::engine {
namespace {

std::string named_with_size(const Relation& relation) {
  return fmt::format("{} ({} fact{})", relation.kind.name, relation.size(), relation.size() == 1 ? "" : "s");
}

class PlanWriter {
 public:
  explicit PlanWriter(RuleProgram& program) : program_(program), pool_(program.context.pool) {}

  std::string write() {
    for (Stratum& stratum : program_.derivation.strata()) write_stratum(stratum);
    if (!program_.agenda.rules().ways.empty()) text_ += "the agenda\n";
    for (Way& way : program_.agenda.rules().ways) write_rule(way.tracker);
    return lang::printable(text_);
  }

 private:
  static const char* method_of(const Stratum& stratum) {
    if (stratum.relations.front()->maintenance == Maintenance::resolved)
      return stratum.recursive ? "in rounds, the best for each key" : "one winner for each key";
    return stratum.recursive ? "in rounds" : "in one pass";
  }

  void write_stratum(Stratum& stratum) {
    for (const Relation* relation : stratum.relations)
      text_ += (relation == stratum.relations.front() ? "" : ", ") + relation->kind.name;
    const Strategy strategy = choose_strategy(program_.context, stratum);
    text_ += fmt::format(": {}{}", method_of(stratum), strategy.is_bulk() ? ", in bulk" : "");
    text_ += strategy.reason.empty() ? "\n" : fmt::format(", fact by fact, since {}\n", strategy.reason);
    for (std::size_t at = 0; at < stratum.productions.size(); ++at) {
      Production& production = stratum.productions[at];
      strategy.is_bulk() && strategy.forms[at] ? write_join(production, *strategy.forms[at])
                                               : write_rule(production.tracker);
    }
  }

  /// A bulk join chooses its order anew as its relations grow, so none is shown.
  void write_join(const Production& production, const RelationalForm& form) {
    text_ += fmt::format("  rule {}\n", production.rule->name);
    for (const RelationalForm::Premise& premise : form.premises) {
      text_ += fmt::format("    {} {}\n", premise.negated ? "subtract" : "join", named_with_size(*premise.relation));
    }
    for (const RelationalForm::Check& check : form.checks) {
      const bool is_test = check.goal->form == Goal::Form::test;
      text_ += fmt::format("    {} {}\n", is_test ? "test" : "set",
                           source_of(is_test ? check.goal->expression->span : check.goal->span));
    }
  }

  void write_rule(Tracker& tracker) {
    text_ += fmt::format("  rule {}\n", tracker.body().rule->name);
    const Running running(program_.context, tracker.body(), Moment::now);
    write_steps(make_plan(program_.context, tracker.body(), {}), 2);
  }

  void write_steps(const Plan& plan, std::size_t depth) {
    const auto line = [&](const std::string& what) { text_ += std::string(2 * depth, ' ') + what + '\n'; };
    for (const Step& step : plan) {
      std::visit(Overloaded{[&](const FactStep& node) { line(access_of(node)); },
                            [&](const MatchStep& node) { line("match " + source_of(node.goal->pattern->span)); },
                            [&](const TestStep& node) { line("test " + source_of(node.goal->expression->span)); },
                            [&](const AssignStep& node) { line("set " + source_of(node.goal->span)); },
                            [&](const ExistenceStep& node) {
                              const char* lead = node.goal->form == Goal::Form::exists ? "if any:" : "if none:";
                              line(node.binds.empty() ? lead : "for each distinct:");
                              write_steps(node.inner, depth + 1);
                            },
                            [&](const ChoiceStep& node) {
                              for (const Plan& branch : node.branches) {
                                line(&branch == &node.branches.front() ? "either:" : "or:");
                                write_steps(branch, depth + 1);
                              }
                            },
                            [](const auto&) {}},
                 step.node);
    }
  }

  std::string access_of(const FactStep& step) const {
    const Relation* relation = step.goal->relation;
    if (relation == nullptr) return "look up the key in every kind";
    const std::string kind = named_with_size(*relation);
    const bool keyed = relation->kind.rows.keyed() || relation->declares_key() || relation->kind.outside != nullptr;
    if (keyed ? step.by_key : step.by_value) return fmt::format("look up {} by its {}", kind, keyed ? "key" : "value");
    if (step.lookup && step.lookup->joins()) return fmt::format("search {} {}", kind, step.lookup->describe());
    std::string paths;
    for (const Path& path : step.index->chains.paths()) paths += (paths.empty() ? "" : ", ") + path.to_string(pool_);
    return paths.empty() ? "scan " + kind : fmt::format("look up {} by {}", kind, paths);
  }

  std::string source_of(Span span) const {
    std::string text = program_.module.files[span.file].text.substr(span.begin, span.end - span.begin);
    std::ranges::replace(text, '\n', ' ');
    return text;
  }

  RuleProgram& program_;
  const Pool& pool_;
  std::string text_;
};

}  // namespace

std::string plan_text(RuleProgram& program) { return PlanWriter(program).write(); }

}  // namespace jertl::engine
