// The public Rules: compiled once, then shared.
#include "jertl/rules.hpp"

#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/eval/constants.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl {
namespace {

/// The compiler points at any byte that is not UTF-8, so those are kept.
lang::SourceFile read_rules_file(const std::filesystem::path& file) {
  try {
    try {
      store::TextInput input(file);
      return {input.name(), store::read_text(input, store::NotUtf8::keep, store::Budget())};
    } catch (...) {
      engine::rethrow_as_public({}, engine::Activity::reading);
    }
  } catch (const Error& error) {
    throw RulesError(error.diagnostics());
  }
}

}  // namespace

Rules::Rules() : compiled_(std::make_shared<const engine::CompiledRules>()) {}

Rules::Rules(std::shared_ptr<const engine::CompiledRules> compiled) : compiled_(std::move(compiled)) {}

Rules Rules::load(const std::filesystem::path& file, const RulesOptions& options) {
  return engine::compile_rules(read_rules_file(file), engine::settings_for(options, file, engine::evaluate_constant),
                               options);
}

Rules Rules::parse(std::string_view text, const std::string& name, const RulesOptions& options) {
  return engine::compile_rules({name, std::string(text)},
                               engine::settings_for(options, name, engine::evaluate_constant), options);
}

const std::vector<Diagnostic>& Rules::warnings() const { return compiled_->warnings; }

}  // namespace jertl
