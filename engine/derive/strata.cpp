#include "engine/derive/strata.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "engine/derive/flat_template.hpp"
#include "engine/derive/winners.hpp"
#include "engine/join/plan/ways.hpp"
#include "lang/analyze/reads.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

class StrataBuilder {
 public:
  StrataBuilder(const lang::Module& module, Context& context, Schema& schema, std::deque<Stratum>& strata)
      : context_(context), schema_(schema) {
    for (const lang::Stratum& written : module.strata) {
      Stratum& stratum = strata.emplace_back();
      stratum.recursive = written.recursive;
      for (const std::string& kind : written.kinds) {
        owners_[stratum.relations.emplace_back(&schema.relation(kind))] = &stratum;
      }
      stratum.own_readers.resize(stratum.relations.size());
    }
  }

  void add(const lang::Rule& rule) {
    for (const lang::Read& read : lang::reads_of(rule)) {
      if (read.through == lang::Through::collection) collected_.insert(read.condition->kind);
      if (read.through == lang::Through::nothing && rule.acts && !read.condition->kind.empty()) {
        schema_.relation(read.condition->kind).is_acted_on = true;
      }
    }
    if (rule.acts) return;
    std::vector<Stratum*> done;
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      Stratum* stratum = owners_.at(&schema_.relation(lang::kind_of(conclusion)));
      if (std::ranges::count(done, stratum) == 0) add_productions(rule, *done.emplace_back(stratum));
    }
  }

  void finish(Stratum& stratum, Router& router) {
    for (Production& production : stratum.productions) {
      for (Trigger& trigger : production.tracker.triggers()) connect(stratum, production, trigger, router);
    }
    choose_maintenance(stratum);
    for (Production& production : stratum.productions) {
      for (const Goal* goal : production.tracker.body().fact_goals) {
        const auto owner = owners_.find(goal->relation);
        if (owner != owners_.end() && owner->second->suits_tuples)
          owner->second->readers.push_back({&production, goal});
      }
      if (stratum.relations.front()->maintenance == Maintenance::rederived)
        production.tracker.want_only(head_slots(production));
      production.compile_heads(context_);
    }
  }

 private:
  std::vector<Head> heads_in(const lang::Rule& rule, const Stratum& stratum) {
    std::vector<Head> heads;
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      Relation& relation = schema_.relation(lang::kind_of(conclusion));
      if (owners_.at(&relation) != &stratum) continue;
      const auto* derivation = std::get_if<lang::Derivation>(&conclusion.node);
      const lang::ExpressionPtr& written =
          derivation != nullptr ? derivation->value : std::get<lang::CallConclusion>(conclusion.node).arguments;
      heads.push_back({&relation, written.get(), conclusion.span});
    }
    return heads;
  }

  /// In a cycle an `exists` is as good as a join, and only a join can start from a new fact.
  void add_productions(const lang::Rule& rule, Stratum& stratum) {
    const auto reads_cycle = [&](const lang::Condition& condition) {
      const auto is_own = [&](const lang::Read& read) {
        return !read.condition->kind.empty() && stratum.holds(&schema_.relation(read.condition->kind));
      };
      return stratum.recursive &&
             std::ranges::any_of(lang::reads_of(std::get<lang::Existence>(condition.node).inner), is_own);
    };
    for_each_way(rule, reads_cycle, [&](const lang::Conditions& way) {
      stratum.productions.emplace_back(context_, schema_, way, rule, heads_in(rule, stratum), stratum.inbox,
                                       stratum.productions.size(), stratum.recursive);
    });
  }

  void connect(Stratum& stratum, Production& production, Trigger& trigger, Router& router) const {
    const Relation* relation = trigger.goal->relation;
    if (const auto own = std::ranges::find(stratum.relations, relation); own != stratum.relations.end()) {
      stratum.own_readers[own - stratum.relations.begin()].add(trigger, context_.pool);
      production.recursive = true;
      return;
    }
    router.add(trigger);
    if (relation != nullptr && std::ranges::count(stratum.inputs, relation) == 0) stratum.inputs.push_back(relation);
  }

  void choose_maintenance(Stratum& stratum) {
    if (std::ranges::any_of(stratum.relations, &Relation::declares_key)) {
      for (Relation* relation : stratum.relations) {
        relation->maintenance = Maintenance::resolved;
        relation->candidates = &context_.memory.kind(candidates_name(relation->kind.name));
        relation->candidates_by_identity = &relation->candidates->rows.index({candidate_identity_path()});
      }
      return;
    }
    for (Relation* relation : stratum.relations)
      relation->maintenance = stratum.recursive ? Maintenance::rederived : Maintenance::counted;
    if (!stratum.recursive && !joins_in_bulk(stratum)) return;
    std::unordered_map<Relation*, TupleForm> forms;
    for (const Production& production : stratum.productions) {
      for (const Head& head : production.heads) {
        const std::optional<FlatTemplate> flat = flat_template(*head.written);
        if (!flat || forms.try_emplace(head.relation, flat->form).first->second != flat->form) return;
      }
    }
    if (forms.size() != stratum.relations.size()) return;
    for (Relation* relation : stratum.relations) schema_.allow_tuples(*relation, forms.at(relation));
    stratum.suits_tuples = stratum.recursive || can_be_reversed(stratum);
  }

  /// Outside recursion. A tuple has no count of matches, which the warning about sums needs.
  bool joins_in_bulk(const Stratum& stratum) const {
    const auto joins = [](const Production& production) {
      const std::vector<Goal*>& goals = production.tracker.body().fact_goals;
      return goals.size() > 1 ||
             (goals.size() == 1 && goals.front()->relation != nullptr && goals.front()->relation->tuples != nullptr);
    };
    const Relation& relation = *stratum.relations.front();
    return !relation.is_acted_on && !collected_.contains(relation.kind.name) &&
           std::ranges::any_of(stratum.productions, joins);
  }

  /// Without counts, every rule is asked of each doubted fact whether it still concludes it. That must be cheap.
  static bool can_be_reversed(const Stratum& stratum) {
    constexpr std::size_t kFewRules = 32;
    const auto is_variable = [](const lang::Expression* column) {
      return std::holds_alternative<lang::Variable>(without_brackets(*column).node);
    };
    const auto has_variable = [&](const Head& head) {
      return std::ranges::any_of(flat_template(*head.written)->columns, is_variable);
    };
    return stratum.productions.size() <= kFewRules &&
           std::ranges::all_of(stratum.productions, [&](const Production& production) {
             return production.tracker.body().collections.empty() &&
                    std::ranges::all_of(production.heads, has_variable);
           });
  }

  static std::vector<Slot> head_slots(const Production& production) {
    std::vector<Slot> slots;
    for (const Head& head : production.heads)
      std::ranges::copy(lang::slots_of(*head.written), std::back_inserter(slots));
    return slots;
  }

  Context& context_;
  Schema& schema_;
  std::unordered_map<const Relation*, Stratum*> owners_;
  std::unordered_set<std::string_view> collected_;
};

}  // namespace

void build_strata(const lang::Module& module, Context& context, Schema& schema, Router& router,
                  std::deque<Stratum>& strata) {
  StrataBuilder builder(module, context, schema, strata);
  for (const lang::Rule& rule : module.rules) builder.add(rule);
  for (Stratum& stratum : strata) builder.finish(stratum, router);
}

}  // namespace jertl::engine
