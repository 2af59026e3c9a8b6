#include "engine/session/diagnose/unfilled_kinds.hpp"

#include <fmt/format.h>

#include "lang/syntax/walk.hpp"

namespace jertl::engine::diagnose {

UnfilledKinds::UnfilledKinds(const lang::Module& module) {
  for (const lang::KindDeclaration& declaration : module.kinds) filled_.insert(declaration.name);
  for (const lang::CallKind& call : module.calls) read_.insert(call.kind);
  const lang::Visitor visitor{.condition = [&](const lang::Condition& condition) {
    const auto* fact = std::get_if<lang::FactCondition>(&condition.node);
    if (fact != nullptr && !fact->kind.empty() && read_.insert(fact->kind).second)
      awaited_[fact->kind] = condition.span;
  }};
  for (const lang::Rule& rule : module.rules) {
    lang::walk(rule, visitor);
    for (const lang::Conclusion& conclusion : rule.conclusions) {
      if (const auto* derivation = std::get_if<lang::Derivation>(&conclusion.node)) filled_.insert(derivation->kind);
      const auto* action = std::get_if<lang::Action>(&conclusion.node);
      if (action != nullptr && action->added && !action->kind.empty()) filled_.insert(action->kind);
    }
  }
}

std::vector<lang::Diagnostic> UnfilledKinds::warnings(Memory& memory, bool more_may_come) {
  std::set<std::string> filled = filled_;
  std::vector<std::string> known;
  for (const Kind& kind : memory.kinds()) {
    if (kind.shown.empty() || (!kind.loaded && !kind.in_transaction && kind.size() == 0)) continue;
    if (filled.insert(kind.shown).second && more_may_come && !read_.contains(kind.shown)) known.push_back(kind.shown);
  }
  if (!more_may_come) known.assign(filled.begin(), filled.end());

  std::vector<lang::Diagnostic> warnings;
  std::erase_if(awaited_, [&](const auto& entry) { return filled.contains(entry.first); });
  for (const auto& [name, span] : awaited_) {
    const std::string nearest = lang::nearest_name(name, known);
    if (more_may_come && nearest.empty()) continue;
    warnings.push_back(
        {lang::Severity::warning,
         span,
         fmt::format("nothing declares, loads or concludes the kind `{}`", name),
         {nearest.empty() ? fmt::format("load it as {0}=FILE, or declare `kind {0}` if it may be empty", name)
                          : fmt::format("did you mean `{}`?", nearest)}});
  }
  return warnings;
}

}  // namespace jertl::engine::diagnose
