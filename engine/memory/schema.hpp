// What one set of rules says about each kind: its key, its pattern, and how its derived facts are kept.
#pragma once

#include "engine/eval/match/search.hpp"
#include "engine/memory/memory.hpp"

namespace jertl::engine {

enum class Maintenance : std::uint8_t {
  given,      // no rule concludes it
  counted,    // a row counts the matches that conclude it, unless the kind holds tuples, which are rederived
  rederived,  // in a cycle: what may be lost is deleted, then derived again
  resolved,   // one fact wins each key, among candidates that are counted
};

class Relation {
 public:
  explicit Relation(Kind& table) : kind(table) {}

  void declare(const lang::KindDeclaration& written, Runtime& runtime);

  std::size_t size() const { return kind.size() + (tuples != nullptr ? tuples->size() : 0); }
  bool declares_key() const { return !key_fields_.empty(); }
  std::span<const Value> key_fields() const { return key_fields_; }
  /// Whether the value at `path` is the declared key.
  bool is_key(const Path& path) const;
  /// The declared key of `value`, or none() if it lacks a key field.
  Value key_of(Pool& pool, Value value) const;
  /// Why the declaration refuses `value`, if it does.
  std::optional<std::string> refusal(Runtime& runtime, Value value);

  Kind& kind;
  Kind* tuples = nullptr;      // where its derived facts may be held as tuples; none of them is also a row
  Kind* candidates = nullptr;  // when resolved
  FactTable::Index* candidates_by_identity = nullptr;
  Value keep_field;  // of `keep min` or `keep max`
  Maintenance maintenance = Maintenance::given;
  bool is_acted_on = false;  // an action rule matches its facts, so their recency counts
  const lang::KindDeclaration* declaration = nullptr;

 private:
  std::vector<Value> key_fields_;
  std::optional<Program> pattern_;
  std::vector<Value> frame_;
};

class Schema {
 public:
  Schema(const lang::Module& of_rules, Memory& memory, Runtime& runtime);

  /// Lives as long as the schema.
  Relation& relation(std::string_view name) { return relation(memory_.kind(name)); }
  /// For a table of tuples, the relation that it is part of.
  Relation& relation(Kind& kind);
  void allow_tuples(Relation& relation, const TupleForm& form);
  /// Whether some rule takes the calls of the hidden kind `name`, and whether they are commands.
  bool takes_call(const std::string& name) const { return calls_.contains(name); }
  bool is_command(const std::string& name) const { return takes_call(name) && calls_.at(name); }

  const lang::Module& module;

 private:
  Relation*& entry(const Kind& kind);

  Memory& memory_;
  std::deque<Relation> relations_;
  std::vector<Relation*> by_kind_;
  std::unordered_map<std::string, bool> calls_;
};

}  // namespace jertl::engine
