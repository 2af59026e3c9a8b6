// Lists the kinds that rules speak of.
#include <set>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl {

std::vector<std::string> Rules::kinds() const {
  const lang::Module& module = engine::Access::compiled(*this).module;
  std::set<std::string> kinds;
  const lang::Visitor reads{.condition = [&](const lang::Condition& condition) {
    if (const auto* fact = std::get_if<lang::FactCondition>(&condition.node)) kinds.insert(fact->kind);
  }};
  for (const lang::KindDeclaration& kind : module.kinds) kinds.insert(kind.name);
  for (const lang::Collate& collate : module.collates) walk(collate.conditions, reads);
  for (const lang::Rule& rule : module.rules) {
    walk(rule, reads);
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      if (const auto* derivation = std::get_if<lang::Derivation>(&conclusion.node)) kinds.insert(derivation->kind);
      if (const auto* action = std::get_if<lang::Action>(&conclusion.node)) kinds.insert(action->kind);
    }
  }
  kinds.erase("");
  for (const lang::CallKind& call : module.calls) kinds.erase(call.kind);
  return {kinds.begin(), kinds.end()};
}

}  // namespace jertl
