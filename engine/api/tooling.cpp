// Hands compiled rules to the tools of the language, and takes back the text that generated code holds.
#include "engine/api/tooling.hpp"

#include "engine/bridge/access.hpp"
#include "engine/bridge/compiled_rules.hpp"
#include "engine/bridge/convert.hpp"
#include "engine/bridge/translate.hpp"
#include "engine/eval/constants.hpp"
#include "engine/session/io/load.hpp"
#include "engine/session/session_state.hpp"
#include "jertl/generated.hpp"
#include "lang/syntax/sheet.hpp"
#include "lang/syntax/table.hpp"
#include "lang/tooling/cpp_module.hpp"
#include "lang/tooling/graph.hpp"
#include "lang/tooling/partitioning.hpp"

namespace jertl {

Rules generated::unpack(std::string_view text, std::size_t max_depth) {
  return engine::unpack_rules(text, {.max_depth = max_depth}, engine::evaluate_constant);
}

ProcessorOptions generated::options(const Rules& module) {
  const std::size_t max_depth = engine::Access::compiled(module).options.max_depth;
  return {.module = module, .options = {.limits = {.max_depth = max_depth}}};
}

void tooling::expect_more_facts(Session& session) { engine::Access::state(session).data_warnings.expect_more_facts(); }

boost::json::value tooling::parse_json(std::string_view text, const std::string& name, const Options& options) try {
  const Limits& limits = options.limits;
  store::Pool pool(store::Pool::Mode::plain);
  pool.set_max_depth(limits.max_depth);
  store::Budget budget(limits.max_memory.value_or(0), limits.timeout);
  return engine::to_boost(pool, engine::parse_value(pool, budget, text, {name}, limits.max_depth, options));
} catch (...) {
  engine::rethrow_as_public({}, engine::Activity::reading);
}

std::string tooling::draw_graph(const Rules& rules) { return lang::draw_graph(engine::Access::compiled(rules).module); }

std::vector<std::string> tooling::key_fields(const Rules& rules, const std::string& kind) {
  for (const lang::KindDeclaration& declaration : engine::Access::compiled(rules).module.kinds) {
    if (declaration.name == kind) return declaration.key_fields;
  }
  return {};
}

std::vector<tooling::TableView> tooling::tables(const Rules& rules) {
  const lang::Module& module = engine::Access::compiled(rules).module;
  std::vector<TableView> views;
  for (const lang::Function& function : module.functions) {
    if (!function.table) continue;
    const lang::Table& table = *function.table;
    TableView view{
        function.name, name_of(table.policy), engine::to_location(function.span, module.files), {}, table.outputs};
    for (const lang::Table::Input& input : table.inputs) view.inputs.push_back(input.name);
    for (const lang::Table::Row& row : table.rows) {
      std::vector<std::string>& cells =
          view.rows.emplace_back(TableView::Row{engine::to_location(row.span, module.files)}).cells;
      for (const lang::Table::Test& test : row.tests) cells.push_back(test.text);
      for (const lang::Table::Output& output : row.outputs) cells.push_back(output.text);
    }
    views.push_back(std::move(view));
  }
  return views;
}

std::vector<Diagnostic> tooling::check_query(const Rules& rules, std::string_view conditions,
                                             const boost::json::object& supplied) {
  std::vector<std::string> names;
  for (const auto& entry : supplied) names.emplace_back(entry.key());
  const lang::Operation query =
      engine::compile_operation(engine::Access::compiled(rules), lang::Form::query, conditions, "<query>", names);
  std::vector<Diagnostic> warnings;
  for (const lang::Diagnostic& warning : query.diagnostics) warnings.push_back(engine::to_public(warning, query.files));
  return warnings;
}

tooling::Partitioning tooling::check_partitioning(const Rules& rules, const std::string& field) {
  const lang::Module& module = engine::Access::compiled(rules).module;
  lang::Partitioning found = lang::check_partitioning(module, field);
  Partitioning result{{}, std::move(found.split_kinds), std::move(found.copied_kinds)};
  for (const lang::Diagnostic& warning : found.warnings)
    result.warnings.push_back(engine::to_public(warning, module.files));
  return result;
}

tooling::CppModule tooling::write_cpp_module(const Rules& rules, const std::string& stem) {
  const engine::CompiledRules& compiled = engine::Access::compiled(rules);
  auto [header, source] =
      lang::write_cpp_module(compiled.module, stem, engine::pack_rules(compiled), compiled.options.max_depth);
  CppModule result{std::move(header), std::move(source)};
  for (const lang::SourceFile& file : compiled.module.files) {
    const std::string_view workbook = lang::workbook_in(file.name);
    result.inputs.emplace_back(workbook.empty() ? std::string_view(file.name) : workbook);
  }
  return result;
}

lang::Document tooling::open_document(const std::string& path, const std::map<std::string, std::string>& texts) {
  lang::Settings settings = engine::settings_for({}, path, engine::evaluate_constant);
  settings.import = [&, read = std::move(settings.import)](const std::string& importer, const std::string& written) {
    const std::filesystem::path real = engine::real_path(std::filesystem::path(importer).parent_path() / written);
    for (const auto& [name, text] : texts) {
      if (engine::real_path(name) == real) return lang::Import{real, {name, text}};
    }
    return read(importer, written);
  };
  return {{path, texts.at(path)}, std::move(settings)};
}

}  // namespace jertl
