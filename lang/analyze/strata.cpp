// Orders the derived kinds by what they depend on, and refuses the cycles that have no meaning.
#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <unordered_map>

#include "lang/analyze/analyze.hpp"
#include "lang/analyze/components.hpp"
#include "lang/analyze/reads.hpp"

namespace jertl::lang {
namespace {

constexpr std::size_t kMostStepsShown = 12;
constexpr std::size_t kMostCyclesShown = 50;  // each takes a search
constexpr const char* kRecipeHint =
    "for a recursive aggregate, such as a bill of materials, see \"Recursive aggregates\" in docs/recipes.md";

/// `rule` concludes the kind `from`, and reads the kind `to`.
struct Dependency {
  std::size_t from;
  std::size_t to;
  const Rule* rule;
  Read read;
};

class Stratifier {
 public:
  Stratifier(Module& module, Report& report) : module_(module), report_(report) {}

  void run() {
    for (const Rule& rule : module_.rules) add_kinds(rule);
    for (const Rule& rule : module_.rules) add_dependencies(rule);
    form_strata();
    std::set<Span> refused;
    for (const std::vector<Dependency>& dependencies : dependencies_) {
      for (const Dependency& dependency : dependencies) {
        if (!is_in_cycle(dependency)) continue;
        module_.strata[stratum_of_[dependency.from]].recursive = true;
        if (dependency.read.through != Through::nothing && refused.insert(dependency.read.span).second)
          refuse(dependency);
      }
    }
    for (const KindDeclaration& kind : module_.kinds) check_keyed(kind);
  }

 private:
  void add_kinds(const Rule& rule) {
    if (rule.acts) return;
    for (const Conclusion& conclusion : rule.conclusions) {
      if (numbers_.emplace(kind_of(conclusion), names_.size()).second) names_.emplace_back(kind_of(conclusion));
    }
    dependencies_.resize(names_.size());
  }

  void add_dependencies(const Rule& rule) {
    if (rule.acts) return;
    const std::vector<Read> premises = reads_of(rule.conditions);
    std::set<std::size_t> concluded;
    for (const Conclusion& conclusion : rule.conclusions) {
      const std::size_t kind = numbers_.at(kind_of(conclusion));
      if (concluded.insert(kind).second) add_reads(kind, rule, premises);
      add_reads(kind, rule, reads_of(conclusion));
    }
  }

  void add_reads(std::size_t kind, const Rule& rule, const std::vector<Read>& reads) {
    for (const Read& read : reads) {
      const auto derived = numbers_.find(read.condition->kind);
      if (derived != numbers_.end()) dependencies_[kind].push_back({kind, derived->second, &rule, read});
    }
  }

  void form_strata() {
    Successors graph(names_.size());
    for (std::size_t kind = 0; kind < names_.size(); ++kind) {
      for (const Dependency& dependency : dependencies_[kind]) graph[kind].push_back(dependency.to);
    }
    stratum_of_.resize(names_.size());
    for (const std::vector<std::size_t>& component : strong_components(graph)) {
      Stratum& stratum = module_.strata.emplace_back();
      for (const std::size_t kind : component) {
        stratum.kinds.emplace_back(names_[kind]);
        stratum_of_[kind] = module_.strata.size() - 1;
      }
    }
  }

  bool is_in_cycle(const Dependency& dependency) const {
    return stratum_of_[dependency.from] == stratum_of_[dependency.to];
  }

  void refuse(const Dependency& dependency) {
    const bool negated = dependency.read.through == Through::negation;
    Hints hints = describe_cycle(dependency);
    if (negated)
      hints.emplace_back("deny a kind that is complete without this rule, or make this an action rule, with `:+`");
    hints.emplace_back(kRecipeHint);
    report_.error(
        dependency.read.span,
        fmt::format("`{}` depends on itself through `{}`", names_[dependency.from], negated ? "not" : "collect"),
        std::move(hints));
  }

  void check_keyed(const KindDeclaration& kind) {
    const auto number = numbers_.find(kind.name);
    if (kind.key_fields.empty() || kind.keep != Keep::all || number == numbers_.end()) return;
    const std::vector<Dependency>& dependencies = dependencies_[number->second];
    const auto cycle = std::ranges::find_if(dependencies, [&](const Dependency& each) { return is_in_cycle(each); });
    if (cycle == dependencies.end()) return;
    Hints hints = describe_cycle(*cycle);
    hints.emplace_back("say which fact wins with `keep min \"field\"` or `keep max \"field\"`, or declare no key");
    report_.error(cycle->read.span,
                  fmt::format("`{}` has a key and no `keep`, so it may not depend on itself", kind.name),
                  std::move(hints));
  }

  /// The shortest cycle that starts with `first`, found breadth first.
  std::vector<const Dependency*> cycle_from(const Dependency& first) const {
    std::unordered_map<std::size_t, const Dependency*> reached_by{{first.to, &first}};
    std::vector<std::size_t> queue{first.to};
    for (std::size_t next = 0; !reached_by.contains(first.from); ++next) {
      for (const Dependency& step : dependencies_[queue[next]]) {
        if (is_in_cycle(step) && reached_by.emplace(step.to, &step).second) queue.push_back(step.to);
      }
    }
    std::vector<const Dependency*> cycle{reached_by.at(first.from)};
    while (cycle.back() != &first) cycle.push_back(reached_by.at(cycle.back()->from));
    std::ranges::reverse(cycle);
    return cycle;
  }

  Hints describe_cycle(const Dependency& first) {
    if (++cycles_shown_ > kMostCyclesShown) return {};
    const std::vector<const Dependency*> cycle = cycle_from(first);
    Hints steps;
    for (const Dependency* step : std::span(cycle).first(std::min(cycle.size(), kMostStepsShown))) {
      const char* way = step->read.through == Through::negation ? "the absence of " : "";
      if (step->read.through == Through::collection) way = "a `collect` over ";
      const SourceFile& file = module_.files[step->read.span.file];
      steps.push_back(fmt::format("`{}` follows from {}`{}` by the rule `{}` ({}:{})", names_[step->from], way,
                                  names_[step->to], step->rule->name, file.name,
                                  position_of(file, step->read.span.begin).line));
    }
    if (cycle.size() > steps.size())
      steps.push_back(fmt::format("and so on, for {} more steps", cycle.size() - steps.size()));
    return steps;
  }

  Module& module_;
  Report& report_;
  std::vector<std::string_view> names_;  // of the derived kinds, by number
  std::unordered_map<std::string_view, std::size_t> numbers_;
  std::vector<std::vector<Dependency>> dependencies_;  // by `from`
  std::vector<std::size_t> stratum_of_;
  std::size_t cycles_shown_ = 0;
};

}  // namespace

void analyze_strata(Module& module, Report& report) { Stratifier(module, report).run(); }

}  // namespace jertl::lang
