// Gathers the checks of all the rules, and tells each kind which of them depend on it.
#include "engine/session/diagnose/checks.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "engine/session/diagnose/rule_reader.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine::diagnose {
namespace {

/// For each declared function, whether it or one that it calls puts anything in order.
std::vector<bool> ordering_functions(const lang::Module& module) {
  std::vector<std::vector<std::size_t>> callers(module.functions.size());
  std::vector<std::size_t> found;
  for (std::size_t at = 0; at < module.functions.size(); ++at) {
    const auto note_call = [&](const lang::FunctionName* name) {
      if (name != nullptr && name->callee == lang::Callee::declared) callers[name->function].push_back(at);
    };
    const lang::Visitor visitor{
        .pattern =
            [&](const lang::Pattern& pattern) {
              if (const auto* matcher = std::get_if<lang::MatcherPattern>(&pattern.node))
                callers[matcher->function].push_back(at);
            },
        .expression =
            [&](const lang::Expression& expression) {
              const auto* call = std::get_if<lang::Call>(&expression.node);
              note_call(call != nullptr ? &call->function : std::get_if<lang::FunctionName>(&expression.node));
              if (!ordered_operands(expression).empty()) found.push_back(at);
            }};
    for (const lang::Function::Clause& clause : module.functions[at].clauses) {
      lang::walk(clause.pattern, visitor);
      if (clause.result) lang::walk(*clause.result, visitor);
    }
  }
  std::vector<bool> ordering(module.functions.size());
  while (!found.empty()) {
    const std::size_t function = found.back();
    found.pop_back();
    if (!ordering[function]) found.insert(found.end(), callers[function].begin(), callers[function].end());
    ordering[function] = true;
  }
  return ordering;
}

template <class Node>
void note_written_fields(const Node& node, WatchedKind& kind) {
  const auto note = [&](const auto* object) {
    if (object != nullptr) kind.written_fields.insert(object->keys.begin(), object->keys.end());
  };
  lang::walk(node, {.pattern = [&](const lang::Pattern& part) { note(std::get_if<lang::ObjectPattern>(&part.node)); },
                    .expression =
                        [&](const lang::Expression& part) { note(std::get_if<lang::ObjectExpression>(&part.node)); }});
}

class ModuleReader {
 public:
  ModuleReader(const lang::Module& module, Census& census, Checks& checks)
      : module_(module), census_(census), checks_(checks), ordering_(ordering_functions(module)) {}

  void read() {
    for (const lang::KindDeclaration& kind : module_.kinds) {
      if (kind.pattern) note_written_fields(*kind.pattern, census_.kind(kind.name));
      if (!kind.key_fields.empty()) uncounted_.insert(kind.name);
      if (kind.keep != lang::Keep::all) kept_[kind.name] = {&kind, {}, {}, kind.keep == lang::Keep::min};
    }
    for (const lang::Stratum& stratum : module_.strata) {
      for (const std::string& kind : stratum.kinds) census_.kind(kind).is_derived = true;
      if (stratum.recursive) uncounted_.insert(stratum.kinds.begin(), stratum.kinds.end());
    }
    for (const lang::Rule& rule : module_.rules) read(rule);
    for (auto& [name, check] : kept_) checks_.all.emplace_back(std::move(check));
    for (TotalCheck& check : totals_) {
      const std::string& kind = check.summed->place->kind->table->name;
      check.rules = concluding_[kind];
      if (!check.rules.empty() && !uncounted_.contains(kind)) checks_.all.emplace_back(std::move(check));
    }
    for (std::size_t number = 0; number < checks_.all.size(); ++number)
      std::visit([&](const auto& check) { enlist(check, number); }, checks_.all[number]);
  }

 private:
  void read(const lang::Rule& rule) {
    RuleReader reader(rule, ordering_, census_, checks_);
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      std::visit(Overloaded{[&](const lang::Derivation& derivation) { read(derivation, rule, reader); },
                            [&](const lang::CallConclusion& call) { reader.origin_of(*call.arguments); },
                            [&](const lang::Action& action) {
                              if (action.added) reader.origin_of(*action.added);
                              if (!action.kind.empty())
                                return note_written_fields(conclusion, census_.kind(action.kind));
                              WatchedKind* named = action.variable ? reader.kind_named_by(*action.variable) : nullptr;
                              if (named != nullptr) note_written_fields(conclusion, *named);
                            }},
                 conclusion.node);
    }
    totals_.insert(totals_.end(), reader.totals().begin(), reader.totals().end());
    kinds_read_[&rule] = reader.kinds_read();
    reader.finish();
  }

  void read(const lang::Derivation& derivation, const lang::Rule& rule, RuleReader& reader) {
    reader.origin_of(*derivation.value);
    note_written_fields(*derivation.value, census_.kind(derivation.kind));
    std::vector<const lang::Rule*>& rules = concluding_[derivation.kind];
    if (rules.empty() || rules.back() != &rule) rules.push_back(&rule);
    const auto kept = kept_.find(derivation.kind);
    if (kept == kept_.end()) return;
    KeepCheck& check = kept->second;
    if (check.rules.empty() || check.rules.back() != &rule) check.rules.push_back(&rule);
    check.offers.add(reader.origin_of_field(*derivation.value, check.kind->keep_field));
  }

  static void enlist(WatchedKind& kind, std::size_t number) {
    if (kind.checks.empty() || kind.checks.back() != number) kind.checks.push_back(number);
  }
  static void enlist(const Origin& origin, bool is_ordered, std::size_t number) {
    for (Place* place : origin.places) {
      place->need_sorts();
      place->is_deep = place->is_deep || is_ordered || origin.exact == nullptr;
      place->is_ordered = place->is_ordered || is_ordered;
      enlist(*place->kind, number);
    }
  }

  static void enlist(const FieldCheck& check, std::size_t number) { enlist(*check.object->place->kind, number); }
  static void enlist(const MeetingCheck& check, std::size_t number) {
    enlist({check.found, {check.found->place}}, false, number);
    enlist(check.wanted, false, number);
  }
  static void enlist(const OrderCheck& check, std::size_t number) { enlist(check.operands, true, number); }
  static void enlist(const KeepCheck& check, std::size_t number) { enlist(check.offers, true, number); }
  // A second match for the same fact changes only the premises.
  void enlist(const TotalCheck& check, std::size_t number) {
    for (const lang::Rule* rule : check.rules) {
      for (WatchedKind* kind : kinds_read_[rule]) enlist(*kind, number);
    }
  }

  const lang::Module& module_;
  Census& census_;
  Checks& checks_;
  const std::vector<bool> ordering_;
  std::set<std::string> uncounted_;  // kinds with keys, or in a cycle, where several matches for one fact are meant
  std::map<std::string, KeepCheck> kept_;
  std::map<std::string, std::vector<const lang::Rule*>> concluding_;
  std::map<const lang::Rule*, std::vector<WatchedKind*>> kinds_read_;
  std::vector<TotalCheck> totals_;
};

}  // namespace

Checks::Checks(const lang::Module& module, Census& census) { ModuleReader(module, census, *this).read(); }

}  // namespace jertl::engine::diagnose
