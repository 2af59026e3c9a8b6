#include "engine/memory/schema.hpp"

#include <fmt/core.h>

#include "engine/eval/muting.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {

void Relation::declare(const lang::KindDeclaration& written, Runtime& runtime) {
  declaration = &written;
  {
    const Pool::Pinning pinning(runtime.pool());
    for (const std::string& field : written.key_fields) key_fields_.push_back(runtime.pool().string(field));
    if (written.keep != lang::Keep::all) keep_field = runtime.pool().string(written.keep_field);
  }
  if (!written.pattern) return;
  Bound bound(written.variables.size());
  pattern_.emplace(*written.pattern, bound, Site{runtime});
  frame_.resize(written.variables.size());
}

bool Relation::is_key(const Path& path) const {
  return key_fields_.size() == 1 && !path.of_key && path.steps.size() == 1 &&
         path.steps.front() == Path::Step{Path::Step::Move::field, key_fields_.front()};
}

Value Relation::key_of(Pool& pool, Value value) const {
  if (!value.is_object()) return Value::none();
  if (key_fields_.size() == 1) return pool.field(value, key_fields_.front());
  std::vector<Value> parts;
  for (const Value field : key_fields_) {
    if (parts.emplace_back(pool.field(value, field)).is_none()) return Value::none();
  }
  return pool.array(parts);
}

std::optional<std::string> Relation::refusal(Runtime& runtime, Value value) {
  const Pool& pool = runtime.pool();
  for (const Value field : key_fields_) {
    if (value.is_object() && !pool.field(value, field).is_none()) continue;
    return fmt::format("a fact of kind `{}` needs the key field {}, which {} lacks", kind.name,
                       store::brief_json(pool, field), store::brief_json(pool, value));
  }
  if (!pattern_) return std::nullopt;
  const Muting muting(runtime, true);
  if (Search(*pattern_, value, frame_.data()).next()) return std::nullopt;
  return fmt::format("{} does not match the pattern declared for kind `{}`", store::brief_json(pool, value), kind.name);
}

Schema::Schema(const lang::Module& of_rules, Memory& memory, Runtime& runtime) : module(of_rules), memory_(memory) {
  for (const lang::KindDeclaration& declaration : module.kinds)
    relation(declaration.name).declare(declaration, runtime);
  for (const lang::CallKind& call : module.calls) calls_[call.kind] = call.command;
}

Relation*& Schema::entry(const Kind& kind) {
  if (by_kind_.size() <= kind.number) by_kind_.resize(kind.number + 1);
  return by_kind_[kind.number];
}

Relation& Schema::relation(Kind& kind) {
  Relation*& known = entry(kind);
  if (known == nullptr) known = &relations_.emplace_back(kind);
  return *known;
}

void Schema::allow_tuples(Relation& relation, const TupleForm& form) {
  relation.tuples = &memory_.kind(relation.kind.name + form.suffix());
  entry(*relation.tuples) = &relation;
}

}  // namespace jertl::engine
