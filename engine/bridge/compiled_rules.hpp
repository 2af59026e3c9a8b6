// What stands behind the public Rules.
#pragma once

#include <map>

#include "jertl/rules.hpp"
#include "lang/driver/compile.hpp"

namespace jertl::engine {

struct CompiledRules {
  lang::Module module;
  RulesOptions options;
  std::vector<Diagnostic> warnings;
  /// For each `import` and each table's sheet, in the order met, the name of the file that it stands for.
  std::vector<std::string> imports;
  /// For each host function, by name: its version, or else a text that no other compilation has.
  std::map<std::string, std::string> host_versions;
};

/// The evaluator lies above this layer, so whoever compiles a module passes in evaluate_constant().
using ConstantEvaluator = lang::Evaluated (*)(const lang::Constant&, const lang::Module&, const RulesOptions&);

/// With links followed, as far as the path exists.
std::filesystem::path real_path(const std::filesystem::path& path);

/// Settings that know the limit and the host's functions, and read no imports. Throws RulesError.
lang::Settings language_settings(const RulesOptions& options);
/// Settings that read imports from the file system, as far as `options` allow, for the root file called `name`.
lang::Settings settings_for(const RulesOptions& options, const std::string& name, ConstantEvaluator evaluate);
/// Throws RulesError.
Rules compile_rules(lang::SourceFile root, lang::Settings settings, const RulesOptions& options);

/// One string that holds the rules' text with their imports, for a store or for generated code.
std::string pack_rules(const CompiledRules& rules);
/// Compiles what pack_rules() gave, without touching the file system. Throws RulesError.
Rules unpack_rules(std::string_view packed, const RulesOptions& options, ConstantEvaluator evaluate);

/// Compiles one operation against `rules`; `name` is shown in messages. Its nesting has the limit of the rules,
/// unless `max_depth` is set. Throws RulesError.
lang::Operation compile_operation(const CompiledRules& rules, lang::Form form, std::string_view text,
                                  const std::string& name, const std::vector<std::string>& supplied,
                                  std::optional<std::size_t> max_depth = {});

}  // namespace jertl::engine
