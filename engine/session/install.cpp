#include "engine/session/install.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/bridge/translate.hpp"
#include "engine/derive/rows.hpp"
#include "engine/derive/winners.hpp"
#include "engine/session/fingerprints.hpp"
#include "engine/session/precedents.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

class Installation {
 public:
  Installation(RuleProgram& program, RuleBook& book)
      : program_(program), memory_(program.context.memory), old_(book.read()), new_(fingerprints_of(program)) {}

  const RuleBook::Entries& entries() const { return new_; }

  Installed run() {
    const std::set<const Kind*> reworked = reworked_kinds();
    const bool is_another_host = has(new_, RuleBook::kHost, "") && differs(RuleBook::kHost, "");
    const bool corrects = is_of_another_engine() || (is_another_host && !differs(RuleBook::kText, ""));
    const bool has_precedents = remember_firings(reworked, corrects && !reworked.empty());
    const bool goes_first = has_precedents && !reworked.empty() && (corrects || is_another_host);
    for_each_difference(RuleBook::kDerived, [this](const std::string& kind) { undo_derivation(kind); });
    drop_unused_tuples();
    for_each_difference(RuleBook::kDeclared, [this](const std::string& kind) { redeclare(kind); });
    for (Stratum& stratum : program_.derivation.strata()) {
      if (differs(RuleBook::kDerived, stratum.relations.front()->kind.name)) program_.derivation.redo(stratum);
    }
    for_each_difference(RuleBook::kRule, [this](const std::string& rule) {
      if (!has(new_, RuleBook::kRule, rule)) program_.agenda.history().forget(memory_.pool().string(rule));
    });
    for (ActionRule& rule : program_.agenda.rules().rules) {
      if (differs(RuleBook::kRule, memory_.pool().text(rule.id))) program_.agenda.renew(rule);
    }
    drop_commands();
    return goes_first ? Installed::corrections : Installed::rules;
  }

 private:
  static bool has(const RuleBook::Entries& entries, std::string_view sort, std::string_view name) {
    return entries.contains(std::string(sort).append(name));
  }

  bool differs(std::string_view sort, std::string_view name) const {
    const std::string key = std::string(sort).append(name);
    return !old_.contains(key) || !new_.contains(key) || old_.at(key) != new_.at(key);
  }

  void for_each_difference(std::string_view sort, store::FunctionRef<void(const std::string&)> visit) const {
    std::set<std::string> names;
    for (const RuleBook::Entries* entries : {&old_, &new_}) {
      for (auto at = entries->lower_bound(sort); at != entries->end() && at->first.starts_with(sort); ++at) {
        if (differs(sort, at->first.substr(sort.size()))) names.insert(at->first.substr(sort.size()));
      }
    }
    for (const std::string& name : names) visit(name);
  }

  /// Rules that begin or cease to use time zones make the entry longer or shorter, and that is no other engine.
  bool is_of_another_engine() const {
    const auto old = old_.find(RuleBook::kEngine);
    const std::string& now = new_.find(RuleBook::kEngine)->second;
    return old == old_.end() || !(old->second.starts_with(now + ',') || (now + ',').starts_with(old->second + ','));
  }

  /// The kinds whose facts may change though no given fact does.
  std::set<const Kind*> reworked_kinds() {
    std::set<const Kind*> kinds;
    const auto note = [&](const std::string& name) { kinds.insert(&memory_.kind(name)); };
    for_each_difference(RuleBook::kDerived, note);
    for_each_difference(RuleBook::kDeclared, note);
    const auto is_reworked = [&](const Relation* input) { return kinds.contains(&input->kind); };
    for (const Stratum& stratum : program_.derivation.strata()) {
      if (std::ranges::none_of(stratum.inputs, is_reworked)) continue;
      for (const Relation* relation : stratum.relations) kinds.insert(&relation->kind);
    }
    return kinds;
  }

  /// Whether there are any.
  bool remember_firings(const std::set<const Kind*>& reworked, bool corrects) {
    const auto reads_reworked = [&](Way* way) {
      return std::ranges::any_of(way->body().fact_goals, [&](const Goal* goal) {
        return goal->relation != nullptr && reworked.contains(&goal->relation->kind);
      });
    };
    const auto precedents = std::make_shared<Precedents>(program_, reworked, corrects);
    for (ActionRule& rule : program_.agenda.rules().rules) {
      const std::string_view name = memory_.pool().text(rule.id);
      if (!has(old_, RuleBook::kRule, name)) continue;
      const bool is_edited = differs(RuleBook::kRule, name) && differs(RuleBook::kSaid, name);
      if (is_edited || (corrects && std::ranges::any_of(rule.ways, reads_reworked))) precedents->remember(rule);
    }
    program_.before_first_firing = [precedents] { precedents->apply(); };
    return !precedents->empty();
  }

  void undo_derivation(const std::string& name) {
    if (!has(old_, RuleBook::kDerived, name)) return;
    unsupport_all(memory_, memory_.kind(name));
    if (Kind* candidates = memory_.find(candidates_name(name))) unsupport_all(memory_, *candidates);
  }

  void drop_unused_tuples() {
    for (Kind& kind : memory_.kinds()) {
      if (kind.tuples && program_.schema.relation(kind).tuples != &kind) unsupport_all(memory_, kind);
    }
  }

  /// Calls that have become commands would otherwise stay for ever, and be taken at every change.
  void drop_commands() {
    for (const lang::CallKind& call : program_.module.calls) {
      Relation& relation = program_.schema.relation(call.kind);
      if (!call.command) continue;
      relation.kind.rows.for_each(Row::kGivenNow, [&](RowId row) {
        program_.givens.take_back(relation, row);
        return true;
      });
    }
  }

  /// Checks each given fact against the kind's declaration, and files it under its new key.
  void redeclare(const std::string& name) {
    Relation& relation = program_.schema.relation(name);
    Kind& kind = relation.kind;
    const bool had_key = has(old_, RuleBook::kKey, name);
    std::vector<std::pair<Value, Row>> moving;
    kind.rows.for_each(Row::kGivenNow, [&](RowId row) {
      program_.context.budget.tick();
      Row fact = kind.rows[row];
      const Value identity = fact.identity();
      const auto problem =
          relation.declaration != nullptr ? relation.refusal(program_.runtime, fact.value) : std::nullopt;
      if (problem) refuse(relation, *problem);
      if (had_key || relation.declares_key()) {
        fact.key = relation.declares_key() ? relation.key_of(memory_.pool(), fact.value) : Value::none();
      }
      if (fact.key == kind.rows[row].key) return true;
      memory_.change(kind).rows.set_present(row, false);
      moving.emplace_back(identity, fact);
      return true;
    });
    kind.rekeyed = kind.in_step;
    for (const auto& [identity, fact] : moving) {
      if (const RowId rival = kind.rows.find(fact.identity()); rival != kNoRow && !fact.key.is_none()) {
        refuse(relation,
               fmt::format("{} and {} would have the same key", brief(kind.rows[rival].value), brief(fact.value)));
      }
      program_.givens.note_move(kind, identity, fact.identity());
      program_.givens.give(relation, fact);
    }
  }

  std::string brief(Value value) const { return store::brief_json(memory_.pool(), value); }

  [[noreturn]] void refuse(const Relation& relation, const std::string& problem) const {
    const lang::Diagnostic diagnostic{lang::Severity::error,
                                      relation.declaration->span,
                                      "the new rules refuse facts that are already there: " + problem,
                                      {"change or remove those facts under the old rules first"}};
    throw InputError(std::vector{to_public(diagnostic, program_.module.files)});
  }

  RuleProgram& program_;
  Memory& memory_;
  RuleBook::Entries old_, new_;
};

}  // namespace

Installed install_rules(RuleProgram& program, RuleBook& book) {
  Installation installation(program, book);
  const Installed installed = installation.run();
  book.write(installation.entries());
  return installed;
}

}  // namespace jertl::engine
