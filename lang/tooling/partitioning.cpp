// Spreads what is known of each kind's partition through the rules until it settles, then words the warnings.
#include "lang/tooling/partitioning.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lang/analyze/reads.hpp"
#include "lang/tooling/partition_trace.hpp"

namespace jertl::lang {
namespace {

class PartitionCheck {
 public:
  PartitionCheck(const Module& module, const std::string& field) : module_(module), field_(field) {
    for (const KindDeclaration& kind : module.kinds) {
      if (!kind.key_fields.empty()) keys_[kind.name] = kind.key_fields;
    }
    for (const Stratum& stratum : module.strata) made_by_rules_.insert(stratum.kinds.begin(), stratum.kinds.end());
    for (const CallKind& call : module.calls) made_by_rules_.insert(call.kind);
    for (const Rule& rule : module.rules) {
      const std::vector<Read> reads = reads_of(rule);
      for (const Read& read : reads) users_[read.condition->kind].insert(&rule);
      for (const Conclusion& conclusion : rule.conclusions) {
        if (std::holds_alternative<Action>(conclusion.node)) users_[kind_of(conclusion)].insert(&rule);
      }
    }
  }

  Partitioning run() && {
    place_given_kinds();
    settle();
    for (const Rule& rule : module_.rules) {
      if (const std::optional<Crossing> crossing = trace(rule).crossing) warn(rule, *crossing);
    }
    for (const KindDeclaration& kind : module_.kinds) check_winners(kind);
    std::ranges::stable_sort(result_.warnings, {}, &Diagnostic::span);
    return std::move(result_);
  }

 private:
  PartitionTrace trace(const Rule& rule) const { return trace_partitions(rule, field_, placement_, keys_); }

  bool declares_field(const KindDeclaration& kind) const {
    Sameness values;
    const Sameness::Value fact = values.unknown();
    if (kind.pattern) values.match(*kind.pattern, fact);
    return values.has_part(fact, key_step(field_)) || std::ranges::count(kind.key_fields, field_) > 0;
  }

  void place_given_kinds() {
    std::set<std::string> with_field;
    for (const Rule& rule : module_.rules) with_field.merge(trace(rule).kinds_with_field);
    for (const KindDeclaration& kind : module_.kinds) {
      if (declares_field(kind)) with_field.insert(kind.name);
    }
    for (const auto& [kind, rules] : users_) {
      if (made_by_rules_.contains(kind)) continue;
      const bool is_split = with_field.contains(kind);
      if (is_split) placement_[kind] = {key_step(field_)};
      if (!kind.empty()) (is_split ? result_.split_kinds : result_.copied_kinds).push_back(kind);
    }
  }

  /// A kind can only gain a placement, or lose places from it, so this ends.
  void settle() {
    std::set<const Rule*> pending;
    for (const Rule& rule : module_.rules) pending.insert(&rule);
    while (!pending.empty()) {
      const Rule& rule = *pending.extract(pending.begin()).value();
      for (const auto& [kind, places] : trace(rule).written) {
        if (!narrow(placement_, kind, places)) continue;
        if (placement_.at(kind).empty()) misplaced_by_.emplace(kind, &rule);
        pending.insert(users_[kind].begin(), users_[kind].end());
      }
    }
  }

  static std::string named(const std::string& kind) { return kind.empty() ? "a fact by its key" : '`' + kind + '`'; }

  std::string mend(const Crossing& crossing) const {
    for (const std::string& kind : {crossing.kind, crossing.joined_with.value_or(crossing.kind)}) {
      const auto writer = misplaced_by_.find(kind);
      if (writer == misplaced_by_.end()) continue;
      return fmt::format("the rule `{}` writes {} in one partition only, and the fact does not hold that one's \"{}\"",
                         writer->second->name, named(kind), field_);
    }
    return fmt::format("if they belong together, match the \"{}\" of both with one variable", field_);
  }

  void warn(const Rule& rule, const Crossing& crossing) {
    Diagnostic& warning = result_.warnings.emplace_back(Diagnostic{Severity::warning, crossing.span});
    if (crossing.joined_with) {
      warning.message = fmt::format("the rule `{}` could join {} with {} from another partition", rule.name,
                                    named(*crossing.joined_with), named(crossing.kind));
      warning.hints = {mend(crossing)};
    } else {
      warning.message = fmt::format("the rule `{}` needs {} from every partition", rule.name, named(crossing.kind));
      warning.hints = {
          fmt::format("`not` and `collect` see one partition: tie them by \"{}\" to a fact that the rule "
                      "matches, or combine the partitions' results afterwards",
                      field_)};
    }
  }

  void check_winners(const KindDeclaration& kind) {
    const auto places = placement_.find(kind.name);
    if (kind.keep == Keep::all || places == placement_.end()) return;
    const auto picks_partition = [&](const std::string& field) { return places->second.contains(key_step(field)); };
    if (std::ranges::any_of(kind.key_fields, picks_partition)) return;
    result_.warnings.push_back(
        {Severity::warning,
         kind.span,
         fmt::format("each partition keeps its own best `{}` for a key", kind.name),
         {fmt::format("put \"{}\" in its key, or compare the partitions' winners afterwards", field_)}});
  }

  const Module& module_;
  const std::string& field_;
  std::map<std::string, std::vector<std::string>> keys_;
  std::set<std::string> made_by_rules_;
  std::map<std::string, std::set<const Rule*>> users_;  // the rules that read or change each kind
  Placement placement_;
  std::map<std::string, const Rule*> misplaced_by_;
  Partitioning result_;
};

}  // namespace

Partitioning check_partitioning(const Module& module, const std::string& field) {
  return PartitionCheck(module, field).run();
}

}  // namespace jertl::lang
