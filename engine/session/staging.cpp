#include "engine/session/staging.hpp"

#include <fmt/core.h>

#include "engine/bridge/translate.hpp"
#include "engine/session/shared_keys.hpp"
#include "store/base/faults.hpp"
#include "store/formats/json/json_writer.hpp"

namespace jertl::engine {
namespace {

using Verb = Staging::Verb;

std::string no_rule_takes(const lang::Module& module, std::string_view ruleset, std::size_t arity) {
  std::vector<std::string> rulesets;
  std::string arities;
  for (const lang::CallKind& call : module.calls) {
    rulesets.push_back(call.ruleset);
    if (call.ruleset == ruleset) arities += fmt::format("{}{}", arities.empty() ? "" : " or ", call.arity);
  }
  const std::string name = lang::printable(ruleset);
  if (!arities.empty())
    return fmt::format("no rule of `{}` takes {} arguments; its rules take {}", name, arity, arities);
  const std::string nearest = lang::nearest_name(name, rulesets);
  return fmt::format("no rule takes a call of `{}`{}", name,
                     nearest.empty() ? "" : "; did you mean `" + nearest + "`?");
}

/// Throws Refusal.
void check_item(RuleProgram& program, const Staging::Item& item) {
  Pool& pool = program.context.pool;
  const std::string& name = item.kind->name;
  if (item.kind->shown.empty() && item.verb == Verb::add && !program.schema.takes_call(name)) {
    throw Refusal(no_rule_takes(program.module, name.substr(0, name.rfind('/')), pool.elements(item.value).size()));
  }
  if (item.verb == Verb::add && item.value.is_none()) throw Refusal("a fact to add needs a \"value\"");
  Relation& relation = program.schema.relation(*item.kind);
  if (relation.declaration == nullptr) return;
  const bool lacks_key = item.key.is_none() && relation.declares_key() && relation.key_of(pool, item.value).is_none();
  if (item.verb == Verb::remove && !lacks_key) return;
  if (const auto problem = relation.refusal(program.runtime, item.value)) throw Refusal(*problem);
  if (!item.key.is_none() && relation.declares_key() && item.key != relation.key_of(pool, item.value)) {
    throw Refusal(fmt::format("the key {} came with {}, but the declaration of kind `{}` makes its key {}",
                              store::brief_json(pool, item.key), store::brief_json(pool, item.value), name,
                              store::brief_json(pool, relation.key_of(pool, item.value))));
  }
}

/// Whether the item repeats one before it.
bool apply_item(RuleProgram& program, const Staging::Item& item) {
  Relation& relation = program.schema.relation(*item.kind);
  const bool declared = item.key.is_none() && relation.declares_key();
  const Value key = declared ? relation.key_of(program.context.pool, item.value) : item.key;
  if (item.verb == Verb::remove) {
    if (item.kind->outside != nullptr) {
      throw Refusal(fmt::format("kind `{}` is an attached source, which cannot be changed", item.kind->name));
    }
    program.givens.take_back(relation, item.value, key);
  } else if (item.kind->shown.empty() && program.schema.is_command(item.kind->name)) {
    program.agenda.enqueue({&relation, item.value});
  } else {
    return program.givens.give(relation, {.value = item.value, .key = key}) == Givens::Outcome::repeated;
  }
  return false;
}

}  // namespace

Staging::Batch::Batch(Staging& staging, RuleProgram& program, std::string_view file, bool counts_duplicates)
    : staging_(staging),
      program_(program),
      file_(file),
      counts_duplicates_(counts_duplicates),
      first_(staging.items_.size()) {}

Staging::Batch::~Batch() { staging_.items_.resize(first_); }

void Staging::Batch::keep() {
  if (!file_.empty())
    staging_.files_.push_back({std::string(file_), first_, staging_.items_.size(), counts_duplicates_});
  first_ = staging_.items_.size();
}

Kind& Staging::Batch::kind_named(std::string_view name, std::size_t line) const {
  Kind* kind = program_.context.memory.find(name);
  if ((kind == nullptr || kind->shown != name) && !is_kind_name(name)) {
    throw store::InputFault(
        fmt::format("`{}` cannot be a kind: a name has letters, digits and `_`, and starts with no digit",
                    lang::printable(name)),
        std::string(file_), line);
  }
  if (kind == nullptr) kind = &program_.context.memory.kind(name);
  kind->loaded = true;
  return *kind;
}

void Staging::Batch::fact(Verb verb, Kind& kind, Value value, Value key, std::size_t line) {
  const Item item{&kind, value, key, static_cast<std::uint32_t>(line), verb};
  try {
    check_item(program_, item);
  } catch (const Refusal& refusal) {
    throw store::InputFault(refusal.what(), std::string(file_), line);
  }
  staging_.items_.push_back(item);
}

// A call that earlier rules took can still be dropped.
void Staging::Batch::call(Verb verb, std::string_view ruleset, Value arguments, std::size_t line) {
  const std::size_t arity = program_.context.pool.elements(arguments).size();
  Kind* kind = program_.context.memory.find(lang::call_kind(std::string(ruleset), arity));
  if (kind == nullptr || !kind->is_call()) {
    throw store::InputFault(no_rule_takes(program_.module, ruleset, arity), std::string(file_), line);
  }
  fact(verb, *kind, arguments, Value::none(), line);
}

void Staging::apply(RuleProgram& program, std::vector<Diagnostic>& warnings) {
  std::size_t done = 0;
  for (const File& file : files_) {
    apply_range(program, {"", done, file.first, false}, warnings);
    apply_range(program, file, warnings);
    done = file.end;
  }
  apply_range(program, {"", done, items_.size(), false}, warnings);
}

void Staging::apply_range(RuleProgram& program, const File& file, std::vector<Diagnostic>& warnings) const {
  constexpr std::size_t kLookAhead = 8;
  if (file.first == file.end) return;
  if (const Item& first = items_[file.first]; first.verb == Verb::add && first.kind == items_[file.end - 1].kind) {
    first.kind->rows.reserve(file.end - file.first);
  }
  const std::size_t facts_before = file.counts_duplicates ? program.context.memory.count_facts() : 0;
  std::size_t duplicates = 0;
  std::size_t first_duplicate = 0;
  for (std::size_t at = file.first; at < file.end; ++at) {
    program.context.budget.tick();
    if (at + kLookAhead < file.end) items_[at + kLookAhead].kind->rows.prefetch(items_[at + kLookAhead].value);
    const Item& item = items_[at];
    try {
      if (!checked_) check_item(program, item);
      if (apply_item(program, item) && duplicates++ == 0) first_duplicate = item.line;
    } catch (const Refusal& refusal) {
      throw store::InputFault(refusal.what(), file.name, item.line);
    }
  }
  if (!file.counts_duplicates) return;
  // Where each item has added a fact, no two can share a key.
  const std::span<const Item> all = items().subspan(file.first, file.end - file.first);
  if (all[0].verb == Verb::add && program.context.memory.count_facts() + duplicates < facts_before + all.size()) {
    if (std::optional<Diagnostic> warning = shared_key_warning(program, all, file.name))
      warnings.push_back(std::move(*warning));
  }
  if (duplicates == 0) return;
  warnings.push_back(make_diagnostic(false,
                                     fmt::format("{} duplicate{} dropped: a kind holds the same fact once", duplicates,
                                                 duplicates == 1 ? " was" : "s were"),
                                     Location{file.name, first_duplicate},
                                     {"to keep equal records apart, give each an id"}));
}

void Staging::clear() {
  items_.clear_and_trim();
  files_.clear();
  checked_ = true;
}

void Staging::mark(const std::function<void(Value)>& keep) const {
  for (const Item& item : items_) {
    if (!item.value.is_none()) keep(item.value);
    if (!item.key.is_none()) keep(item.key);
  }
}

}  // namespace jertl::engine
