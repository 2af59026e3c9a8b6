// Runs the compiler for the public classes, and gives it the files that the options allow.
#include "engine/bridge/compiled_rules.hpp"

#include <algorithm>
#include <random>

#include "engine/bridge/access.hpp"
#include "engine/bridge/sheets.hpp"
#include "engine/bridge/translate.hpp"
#include "store/base/faults.hpp"
#include "store/formats/text/text_input.hpp"

namespace jertl::engine {
namespace {

bool lies_under(const std::filesystem::path& file, const std::filesystem::path& folder) {
  const std::filesystem::path relative = file.lexically_relative(real_path(folder));
  return !relative.empty() && *relative.begin() != "..";
}

/// Names the file beside `missing` that was most likely meant.
std::vector<std::string> suggest_file(const std::filesystem::path& missing) {
  std::vector<std::string> names;
  std::error_code problem;
  for (std::filesystem::directory_iterator entry(missing.parent_path(), problem), end; !problem && entry != end;
       entry.increment(problem)) {
    names.push_back(entry->path().filename().string());
  }
  std::ranges::sort(names);
  std::string nearest = lang::nearest_name(missing.filename().string(), names);
  const auto namesake = std::ranges::find_if(names, [&](const std::string& name) {
    return std::filesystem::path(name).stem() == missing.stem() &&
           (lang::is_text_sheet(name) || !lang::workbook_in(name).empty());
  });
  if (nearest.empty() && namesake != names.end()) nearest = *namesake;
  if (nearest.empty() || nearest == missing.filename()) return {};
  return {"did you mean `" + nearest + "`?"};
}

lang::Import read_import(const RulesOptions& options, const std::string& importer, const std::string& written) {
  if (!options.allow_imports) return {.problem = "imports are not allowed here"};
  if (written.find('\0') != std::string::npos) return {.problem = "a path cannot hold a zero byte"};
  const std::string workbook(lang::workbook_in(written));
  const std::string sheet = workbook.empty() ? "" : written.substr(workbook.size());  // with its `#`
  const std::filesystem::path path =
      std::filesystem::path(importer).parent_path() / (workbook.empty() ? written : workbook);
  const std::filesystem::path real = real_path(path);
  if (!options.import_root.empty() && !lies_under(real, options.import_root)) {
    return {.problem = "it lies outside the folder that imports are confined to"};
  }
  std::error_code problem;
  if (!std::filesystem::is_regular_file(real, problem)) {
    return {.problem = path.string() + ": " + (problem ? problem.message() : "not a file"),
            .hints = problem ? suggest_file(real) : std::vector<std::string>()};
  }
  const std::filesystem::path tidy = path.lexically_normal();  // differs where `..` follows a link
  try {
    lang::Import found{real.string() + sheet, {(real_path(tidy) == real ? tidy : path).string() + sheet}};
    if (!workbook.empty()) {
      found.file.text = read_workbook_sheet(real, sheet.empty() ? sheet : sheet.substr(1));
    } else {
      found.file.text =
          lang::is_text_sheet(written) ? read_text_sheet(real) : store::read_text(real.string(), store::NotUtf8::keep);
    }
    return found;
  } catch (const store::InputFault& fault) {
    return {.problem = fault.what()};
  }
}

/// Gives the warnings. Throws RulesError if there is an error.
std::vector<Diagnostic> warnings_or_throw(const std::vector<lang::Diagnostic>& diagnostics,
                                          const std::vector<lang::SourceFile>& files) {
  std::vector<Diagnostic> all;
  all.reserve(diagnostics.size());
  for (const lang::Diagnostic& diagnostic : diagnostics) all.push_back(to_public(diagnostic, files));
  if (lang::has_errors(diagnostics)) throw RulesError(std::move(all));
  return all;
}

std::string version_of(const HostFunction& function) {
  if (!function.version.empty()) return "version " + function.version;
  std::random_device random;
  std::string unique = "unknown";
  for (int part = 0; part < 4; ++part) unique += ' ' + std::to_string(random());
  return unique;
}

}  // namespace

std::filesystem::path real_path(const std::filesystem::path& path) {
  std::error_code problem;
  std::filesystem::path real = std::filesystem::weakly_canonical(std::filesystem::absolute(path, problem), problem);
  return problem ? path : real;
}

lang::Settings language_settings(const RulesOptions& options) {
  lang::Settings settings{.max_depth = options.max_depth, .sheets = &sheet_reader()};
  for (const HostFunction& function : options.functions) {
    if (!function.call) throw RulesError("the host function `" + function.name + "` has nothing to call");
    if (!settings.host_functions.emplace(function.name, function.arity).second) {
      throw RulesError("the host function `" + function.name + "` is defined twice");
    }
  }
  return settings;
}

lang::Settings settings_for(const RulesOptions& options, const std::string& name, ConstantEvaluator evaluate) {
  lang::Settings settings = language_settings(options);
  settings.evaluate = [options, evaluate](const lang::Constant& constant, const lang::Module& module) {
    return evaluate(constant, module, options);
  };
  settings.root_identity = real_path(name);
  settings.import = [options](const std::string& importer, const std::string& path) {
    return read_import(options, importer, path);
  };
  return settings;
}

Rules compile_rules(lang::SourceFile root, lang::Settings settings, const RulesOptions& options) {
  auto rules = std::make_shared<CompiledRules>();
  std::map<std::string, std::string> names{{settings.root_identity, root.name}};  // by identity
  settings.import = [&, read = std::move(settings.import)](const std::string& importer, const std::string& path) {
    lang::Import found = read(importer, path);
    rules->imports.push_back(names.emplace(found.identity, found.file.name).first->second);
    return found;
  };
  try {
    rules->module = lang::compile_module(std::move(root), settings);
  } catch (const std::bad_alloc&) {
    throw RulesError("out of memory: the rules are too large to compile");
  }
  rules->warnings = warnings_or_throw(rules->module.diagnostics, rules->module.files);
  rules->options = options;
  for (const HostFunction& function : options.functions) rules->host_versions[function.name] = version_of(function);
  return Access::make<Rules>(std::shared_ptr<const CompiledRules>(std::move(rules)));
}

lang::Operation compile_operation(const CompiledRules& rules, lang::Form form, std::string_view text,
                                  const std::string& name, const std::vector<std::string>& supplied,
                                  std::optional<std::size_t> max_depth) {
  lang::Settings settings = language_settings(rules.options);
  settings.max_depth = max_depth.value_or(settings.max_depth);
  lang::Operation operation =
      lang::compile_operation(form, {name, std::string(text)}, supplied, rules.module, settings);
  warnings_or_throw(operation.diagnostics, operation.files);
  return operation;
}

}  // namespace jertl::engine
