// Each stratum applies all its rules to what it had, and keeps only what they conclude, until that stays the same.
// So a fact that loses its key to a better one takes its consequences with it.
#include "tests/model/naive/derivation.hpp"

#include <algorithm>

namespace jertl::naive {
namespace {

struct Candidate {
  Fact fact;
  std::int64_t priority;
};

/// By kind, then identity.
using Candidates = std::map<std::string, std::map<Json, std::vector<Candidate>, ValueOrder>>;

bool has_kind(const lang::Stratum& stratum, const std::string& kind) {
  return std::ranges::count(stratum.kinds, kind) != 0;
}

Candidates conclude_once(const lang::Module& module, const lang::Stratum& stratum, const Memory& memory) {
  Candidates candidates;
  for (const lang::Rule& rule : module.rules) {
    if (rule.acts) continue;
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      const auto target = target_of(conclusion);
      if (!has_kind(stratum, target.first)) continue;
      Matching matching(memory);
      matching.solve(rule.conditions, [&] {
        Fact fact{matching.evaluate(target.second)};
        fact.key = declared_key(module, target.first, fact.value);
        for (const Premise& premise : matching.state.premises) {
          if (has_kind(stratum, *premise.kind)) fact.depth = std::max(fact.depth, premise.fact->depth + 1);
        }
        candidates[target.first][fact.identity()].push_back({fact, rule.priority});
      });
    }
  }
  return candidates;
}

Fact winner(const lang::KindDeclaration* declaration, const std::vector<Candidate>& candidates) {
  const lang::Keep keep = declaration == nullptr ? lang::Keep::all : declaration->keep;
  const auto merit = [&](const Candidate& one, const Candidate& other) -> std::weak_ordering {
    if (keep == lang::Keep::all) return one.priority <=> other.priority;
    const auto order =
        compare(one.fact.value.at(declaration->keep_field), other.fact.value.at(declaration->keep_field));
    return keep == lang::Keep::max ? order : 0 <=> order;
  };
  const Candidate best = std::ranges::min(candidates, [&](const Candidate& one, const Candidate& other) {
    if (std::is_neq(merit(one, other))) return std::is_gt(merit(one, other));
    if (one.fact.depth != other.fact.depth) return one.fact.depth < other.fact.depth;
    return ValueOrder()(one.fact.value, other.fact.value);
  });
  const auto ties = [&](const Candidate& other) {
    return std::is_eq(merit(best, other)) && !same(best.fact.value, other.fact.value);
  };
  if (keep == lang::Keep::all && std::ranges::any_of(candidates, ties)) throw Failure("two values for one key");
  return best.fact;
}

bool same_facts(const Kind& one, const Kind& other) {
  return std::ranges::equal(one, other, [](const auto& left, const auto& right) {
    return same(left.second.value, right.second.value) && left.second.depth == right.second.depth;
  });
}

}  // namespace

std::pair<const std::string&, const lang::Expression&> target_of(const lang::Conclusion& conclusion) {
  if (const auto* call = std::get_if<lang::CallConclusion>(&conclusion.node)) return {call->kind, *call->arguments};
  const auto& derivation = std::get<lang::Derivation>(conclusion.node);
  return {derivation.kind, *derivation.value};
}

const lang::KindDeclaration* declaration_of(const lang::Module& module, const std::string& kind) {
  const auto found = std::ranges::find(module.kinds, kind, &lang::KindDeclaration::name);
  return found == module.kinds.end() ? nullptr : &*found;
}

std::optional<Json> declared_key(const lang::Module& module, const std::string& kind, const Json& value) {
  const lang::KindDeclaration* const declaration = declaration_of(module, kind);
  if (declaration == nullptr) return std::nullopt;
  const Memory no_facts;
  if (declaration->pattern && !Matching(no_facts).matches(*declaration->pattern, value)) {
    throw Failure("the fact does not match its kind");
  }
  boost::json::array key;
  for (const std::string& field : declaration->key_fields) {
    if (!value.is_object() || !value.get_object().contains(field)) throw Failure("the fact lacks a key field");
    key.push_back(value.at(field));
  }
  if (key.empty()) return std::nullopt;
  return key.size() == 1 ? key.front() : Json(key);
}

Memory derive(const lang::Module& module, const Memory& given) {
  constexpr int kMostRounds = 200;
  Memory memory = given;
  for (const lang::Stratum& stratum : module.strata) {
    for (int round = 0, changed = 1; changed != 0; ++round) {
      if (round == kMostRounds) throw Endless("derivation does not settle");
      Candidates candidates = conclude_once(module, stratum, memory);
      changed = 0;
      for (const std::string& name : stratum.kinds) {
        Kind kind = given.contains(name) ? given.at(name) : Kind();
        for (const auto& [identity, rivals] : candidates[name]) {
          if (!kind.contains(identity)) kind[identity] = winner(declaration_of(module, name), rivals);
        }
        changed += same_facts(kind, memory[name]) ? 0 : 1;
        memory[name] = std::move(kind);
      }
    }
  }
  return memory;
}

}  // namespace jertl::naive
