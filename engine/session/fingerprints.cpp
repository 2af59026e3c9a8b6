#include "engine/session/fingerprints.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <array>

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/eval/functions/zones.hpp"
#include "lang/syntax/table.hpp"
#include "lang/syntax/walk.hpp"

namespace jertl::engine {
namespace {

/// Raise it when an operator or a built-in function gives another value than it did, and stores derive again. Raise it
/// too when the same rules get other fingerprints: a store whose heading is the same is not compared any further.
constexpr std::string_view kSemantics = "semantics 2";
constexpr std::array<std::string_view, 2> kZoneFunctions{"in_zone", "from_zone"};

std::string zones_text() { return "zones " + zone_database_version(); }

class Fingerprint {
 public:
  explicit Fingerprint(const CompiledRules& rules) : module_(rules.module), host_versions_(rules.host_versions) {}

  void add(std::string_view text) {
    const XXH128_hash_t next = XXH3_128bits_withSeed(text.data(), text.size(), low_);
    low_ = next.low64;
    high_ = high_ * 3 + next.high64;
  }
  /// With the value of each constant that the text names.
  void add(Span span) {
    add(std::string_view(module_.files[span.file].text).substr(span.begin, span.end - span.begin));
    const auto end = module_.constant_uses.lower_bound({span.file, span.end});
    for (auto use = module_.constant_uses.lower_bound({span.file, span.begin}); use != end; ++use) {
      add(module_.constants[use->second].signature);
    }
  }

  /// With the text of each matcher, transform and table that `node` names, however indirectly, and the version of all
  /// else that works its values out.
  template <class Node>
  void add_functions_of(const Node& node) {
    const auto in_pattern = [this](const lang::Pattern& pattern) {
      if (const auto* matcher = std::get_if<lang::MatcherPattern>(&pattern.node)) note(matcher->function);
    };
    const auto in_expression = [this](const lang::Expression& expression) {
      const auto* call = std::get_if<lang::Call>(&expression.node);
      const auto* name = call != nullptr ? &call->function : std::get_if<lang::FunctionName>(&expression.node);
      if (name != nullptr) add(*name);
      const bool computes =
          std::holds_alternative<lang::Unary>(expression.node) || std::holds_alternative<lang::Binary>(expression.node);
      if (computes) add(kSemantics);
    };
    const lang::Visitor visitor{.pattern = in_pattern, .expression = in_expression};
    lang::walk(node, visitor);
    while (!unread_.empty()) {
      const lang::Function& function = module_.functions[unread_.back()];
      unread_.pop_back();
      if (function.table) {
        add(function.table->whole);
        if (function.table->sheet) add(*function.table->sheet);
        lang::walk(*function.table, visitor);
      }
      for (const lang::Function::Clause& clause : function.clauses) {
        add(clause.whole);
        lang::walk(clause.pattern, visitor);
        if (clause.result) lang::walk(*clause.result, visitor);
      }
    }
  }

  void add(const lang::KindDeclaration& declaration) {
    add(declaration.whole);
    if (declaration.pattern) add_functions_of(*declaration.pattern);
  }

  /// How its facts are held, which decides how a change to them is seen.
  void add(const Relation& relation) {
    add(relation.tuples != nullptr ? relation.tuples->name : relation.kind.name);
    if (relation.tuples != nullptr && relation.is_acted_on) add("in rows");
    if (relation.declaration != nullptr) add(*relation.declaration);
  }

  void add(const lang::Rule& rule) {
    add(rule.ruleset);
    add(rule.whole);
    add_functions_of(rule);
  }

  void add(const Body& body) {
    add(*body.rule);
    if (body.has_semi_joins) add("semi-joins");  // they change what the supports of its facts count
    for (const Goal* goal : body.fact_goals) {
      if (goal->relation != nullptr) add(*goal->relation);
    }
  }

  std::string text() const { return fmt::format("{:016x}{:016x}", high_, low_); }

 private:
  void add(const lang::FunctionName& function) {
    switch (function.callee) {
      case lang::Callee::declared: note(function.function); break;
      case lang::Callee::host: add(host_versions_.at(function.name)); break;
      case lang::Callee::builtin:
        add(kSemantics);
        if (std::ranges::count(kZoneFunctions, function.name) > 0) add(zones_text());
        break;
    }
  }

  void note(std::size_t function) {
    if (seen_.insert(function).second) unread_.push_back(function);
  }

  const lang::Module& module_;
  const std::map<std::string, std::string>& host_versions_;
  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
  std::set<std::size_t> seen_;
  std::vector<std::size_t> unread_;
};

/// The entries that tell whether any fingerprint can differ. A function counts if the text so much as spells its name.
RuleBook::Entries heading_of(const CompiledRules& rules) {
  std::string text = pack_rules(rules);
  const auto is_named = [&](std::string_view name) { return text.find(name) != std::string::npos; };
  RuleBook::Entries entries;
  std::string& engine = entries[std::string(RuleBook::kEngine)] = kSemantics;
  if (std::ranges::any_of(kZoneFunctions, is_named)) engine += ", " + zones_text();
  Fingerprint host(rules);
  for (const auto& [name, version] : rules.host_versions) {
    if (!is_named(name)) continue;
    host.add(name);
    host.add(version);
    entries[std::string(RuleBook::kHost)] = host.text();
  }
  entries[std::string(RuleBook::kText)] = std::move(text);
  return entries;
}

}  // namespace

bool is_up_to_date(const RuleBook& book, const RuleProgram& program) {
  const RuleBook::Entries heading = heading_of(Access::compiled(program.rules));
  return heading.contains(RuleBook::kHost) == book.find(RuleBook::kHost).has_value() &&
         std::ranges::all_of(heading, [&](const auto& entry) { return book.find(entry.first) == entry.second; });
}

RuleBook::Entries fingerprints_of(RuleProgram& program) {
  const CompiledRules& rules = Access::compiled(program.rules);
  const lang::Module& module = program.module;
  RuleBook::Entries entries = heading_of(rules);
  const auto entry = [&](std::string_view sort, std::string_view name) -> std::string& {
    return entries[std::string(sort).append(name)];
  };
  for (const lang::KindDeclaration& declaration : module.kinds) {
    Fingerprint print(rules);
    print.add(declaration);
    entry(RuleBook::kDeclared, declaration.name) = print.text();
    if (!declaration.key_fields.empty()) entry(RuleBook::kKey, declaration.name);
  }
  for (Stratum& stratum : program.derivation.strata()) {
    Fingerprint print(rules);
    for (const Relation* relation : stratum.relations) print.add(*relation);
    for (Production& production : stratum.productions) print.add(production.tracker.body());
    for (const Relation* relation : stratum.relations) entry(RuleBook::kDerived, relation->kind.name) = print.text();
  }
  for (const ActionRule& rule : program.agenda.rules().rules) {
    Fingerprint print(rules);
    print.add(rule.firing == ActionRule::Firing::by_command ? "command" : "");
    for (Way* way : rule.ways) print.add(way->body());
    entry(RuleBook::kRule, program.context.pool.text(rule.id)) = print.text();
    Fingerprint said(rules);
    said.add(rule.written);
    entry(RuleBook::kSaid, program.context.pool.text(rule.id)) = said.text();
  }
  return entries;
}

}  // namespace jertl::engine
