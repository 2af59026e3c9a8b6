// Gathers a kind's fields, and the rules that read and write it.
#include "lang/editor/kind_usage.hpp"

#include <algorithm>

#include "lang/analyze/reads.hpp"

namespace jertl::lang {
namespace {

void add_fields(const Pattern& pattern, std::set<std::string>& fields) {
  if (const auto* named = std::get_if<NamedPattern>(&pattern.node)) add_fields(*named->inner, fields);
  if (const auto* object = std::get_if<ObjectPattern>(&pattern.node))
    fields.insert(object->keys.begin(), object->keys.end());
}

void add_fields(const Conclusion& conclusion, std::set<std::string>& fields) {
  ExpressionPtr value;
  if (const auto* derivation = std::get_if<Derivation>(&conclusion.node)) value = derivation->value;
  if (const auto* action = std::get_if<Action>(&conclusion.node)) value = action->added;
  const auto* object = value ? std::get_if<ObjectExpression>(&value->node) : nullptr;
  if (object != nullptr) fields.insert(object->keys.begin(), object->keys.end());
}

}  // namespace

KindUsage usage_of_kind(const Module& module, const std::string& kind) {
  KindUsage usage;
  for (const KindDeclaration& declaration : module.kinds) {
    if (declaration.name != kind) continue;
    usage.fields.insert(declaration.key_fields.begin(), declaration.key_fields.end());
    if (declaration.pattern) add_fields(*declaration.pattern, usage.fields);
  }
  for (const Rule& rule : module.rules) {
    const std::vector<Read> reads = reads_of(rule);
    for (const Read& read : reads) {
      if (read.condition->kind != kind) continue;
      usage.readers.insert(rule.name);
      add_fields(read.condition->pattern, usage.fields);
    }
    for (const Conclusion& conclusion : rule.conclusions) {
      if (std::ranges::count(kinds_written(conclusion, reads), kind) == 0) continue;
      usage.writers.insert(rule.name);
      add_fields(conclusion, usage.fields);
    }
  }
  usage.fields.erase("");  // stands beside a spread
  return usage;
}

}  // namespace jertl::lang
