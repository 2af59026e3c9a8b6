// Compiles rules for a program that edits or watches their files.
#include <fmt/core.h>
#include <xxhash.h>

#include "engine/api/tooling.hpp"
#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/eval/constants.hpp"
#include "jertl/json.hpp"
#include "lang/syntax/sheet.hpp"

namespace jertl::tooling {

Rules load_drafts(const std::string& path, const RulesOptions& options, const Drafts& drafts) {
  std::optional<std::string> root = drafts(path);
  try {
    if (!root) root = read_text(path, NotUtf8::keep);
  } catch (const InputError& error) {
    throw RulesError(error.diagnostics());
  }
  lang::Settings settings = engine::settings_for(options, path, engine::evaluate_constant);
  settings.import = [&, read = std::move(settings.import)](const std::string& importer, const std::string& written) {
    const std::string workbook(lang::workbook_in(written));
    std::optional<std::string> draft =
        drafts(std::filesystem::path(importer).parent_path() / (workbook.empty() ? written : workbook));
    lang::Import found = read(importer, written);
    if (draft && workbook.empty()) found.file.text = std::move(*draft);
    return found;
  };
  return engine::compile_rules({path, std::move(*root)}, std::move(settings), options);
}

std::string fingerprint(const Rules& rules) {
  std::string texts;
  for (const lang::SourceFile& file : engine::Access::compiled(rules).module.files)
    texts += fmt::format("{}:{}", file.text.size(), file.text);
  const XXH128_hash_t hash = XXH3_128bits(texts.data(), texts.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace jertl::tooling
