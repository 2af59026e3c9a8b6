// Rules as one string: a row of fields, each its length in decimal, a colon, its bytes and a newline. The fields are
// the number of files, each file's name and text with the root first, and then the file's name for each `import`
// and each table's sheet. A sheet's text is separated values, also where it came from a workbook.
#include <charconv>

#include "engine/bridge/compiled_rules.hpp"

namespace jertl::engine {
namespace {

void append_packed_field(std::string& packed, std::string_view field) {
  packed.append(std::to_string(field.size())).append(":").append(field).append("\n");
}

[[noreturn]] void refuse_packed() { throw RulesError("the packed rules are damaged"); }

std::size_t packed_number(std::string_view digits) {
  std::size_t number = 0;
  const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (problem != std::errc() || end != digits.data() + digits.size()) refuse_packed();
  return number;
}

std::string take_packed_field(std::string_view& packed) {
  const std::size_t colon = packed.find(':');
  if (colon == std::string_view::npos) refuse_packed();
  const std::size_t size = packed_number(packed.substr(0, colon));
  packed.remove_prefix(colon + 1);
  if (size >= packed.size() || packed[size] != '\n') refuse_packed();
  std::string field(packed.substr(0, size));
  packed.remove_prefix(size + 1);
  return field;
}

}  // namespace

std::string pack_rules(const CompiledRules& rules) {
  std::string packed;
  append_packed_field(packed, std::to_string(rules.module.files.size()));
  for (const lang::SourceFile& file : rules.module.files) {
    append_packed_field(packed, file.name);
    append_packed_field(packed, file.text);
  }
  for (const std::string& name : rules.imports) append_packed_field(packed, name);
  return packed;
}

Rules unpack_rules(std::string_view packed, const RulesOptions& options, ConstantEvaluator evaluate) {
  const std::size_t count = packed_number(take_packed_field(packed));
  if (count == 0) return Rules::parse("", "<rules>", options);
  lang::SourceFile root{take_packed_field(packed), take_packed_field(packed)};
  std::map<std::string, std::string> texts;
  for (std::size_t i = 1; i < count; ++i) {
    const std::string name = take_packed_field(packed);
    texts[name] = take_packed_field(packed);
  }
  lang::Settings settings = language_settings(options);
  settings.evaluate = [&](const lang::Constant& constant, const lang::Module& module) {
    return evaluate(constant, module, options);
  };
  settings.root_identity = root.name;
  settings.import = [&](const std::string& /*importer*/, const std::string& /*path*/) {
    const std::string name = take_packed_field(packed);
    return lang::Import{name, {name, texts[name]}};
  };
  return compile_rules(std::move(root), std::move(settings), options);
}

}  // namespace jertl::engine
