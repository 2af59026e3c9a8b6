// What the prompt needs of compiled rules: the names to ask by, and more declarations on top of them.
#include <fmt/core.h>

#include <algorithm>

#include "engine/api/tooling.hpp"
#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/eval/constants.hpp"

namespace jertl {

std::vector<std::string> tooling::collate_names(const Rules& rules) {
  std::vector<std::string> names;
  for (const lang::Collate& collate : engine::Access::compiled(rules).module.collates) names.push_back(collate.name);
  return names;
}

Rules tooling::extend_rules(const Rules& rules, std::string_view text) {
  const engine::CompiledRules& base = engine::Access::compiled(rules);
  const std::vector<lang::SourceFile>& files = base.module.files;
  const auto file_named = [&](const std::string& name) {
    return std::ranges::find(files, name, &lang::SourceFile::name);
  };
  // A store's rules may hold what was typed on other days.
  std::string name = "<prompt>";
  for (int number = 2; file_named(name) != files.end(); ++number) name = fmt::format("<prompt {}>", number);
  if (files.empty()) return Rules::parse(text, name, base.options);

  // The files of `rules` ask for their imports and sheets in the same order as before.
  std::vector<std::string> known{files.front().name};
  known.insert(known.end(), base.imports.begin(), base.imports.end());
  lang::Settings settings = engine::settings_for(base.options, name, engine::evaluate_constant);
  std::size_t next = 0;
  settings.import = [&, read = std::move(settings.import)](const std::string& importer, const std::string& path) {
    if (next == known.size() || (next > 0 && file_named(importer) == files.end())) return read(importer, path);
    const std::string& wanted = known[next++];
    return lang::Import{wanted, {wanted, file_named(wanted)->text}};
  };
  return engine::compile_rules({name, fmt::format("import \"the rules so far\"\n{}", text)}, std::move(settings),
                               base.options);
}

}  // namespace jertl
