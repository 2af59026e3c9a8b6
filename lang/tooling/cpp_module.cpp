// Each generated function hands its declaration's name to a processor or a session of the library.
#include "lang/tooling/cpp_module.hpp"

#include <fmt/core.h>

#include "lang/syntax/walk.hpp"
#include "lang/tooling/cpp_text.hpp"

namespace jertl::lang {
namespace {

constexpr std::string_view kCppHeader = R"(// Written by `jertl compile`. Change the rules, not this file.
#pragma once

#include <jertl/jertl.hpp>

namespace jertl::modules::{name} {{

/// The whole module, compiled at its first use. Any thread may call this and the functions below.
const ::jertl::Rules& rules();
{functions}
}}  // namespace jertl::modules::{name}
)";

constexpr std::string_view kCppSource = R"(// Written by `jertl compile`. Change the rules, not this file.
#include "{stem}.jertl.hpp"

#include <jertl/generated.hpp>

namespace jertl::modules::{name} {{

const ::jertl::Rules& rules() {{
  static constexpr char text[] ={text};
  static const ::jertl::Rules compiled = ::jertl::generated::unpack({{text, sizeof text - 1}}, {max_depth});
  return compiled;
}}
{functions}
}}  // namespace jertl::modules::{name}
)";

struct CppFunction {
  std::string comment;
  std::string signature;
  std::string body;
};

std::string processor_line(std::string_view type, const std::string& name) {
  return fmt::format("  static const ::jertl::{} processor(\"{}\", ::jertl::generated::options(rules()));\n", type,
                     name);
}

CppFunction cpp_function(const Function& function, const std::string& name) {
  if (function.is_matcher) {
    return {fmt::format("The first match of the matcher `{}`, if there is one.", function.name),
            fmt::format("std::optional<::jertl::Match> {}(const boost::json::value& value)", name),
            processor_line("Matcher", function.name) + "  return processor.match(value);\n"};
  }
  if (function.is_table) {
    return {fmt::format("What the table `{}` decides.", function.name),
            fmt::format("boost::json::value {}(const boost::json::value& inputs)", name),
            processor_line("Transformer", function.name) + "  return processor.transform(inputs).value().filled();\n"};
  }
  return {fmt::format("The fill of the transform `{}`, if it matches.", function.name),
          fmt::format("std::optional<boost::json::value> {}(const boost::json::value& value)", name),
          processor_line("Transformer", function.name) +
              "  const auto result = processor.transform(value);\n"
              "  if (!result) return std::nullopt;\n"
              "  return result->filled();\n"};
}

CppFunction cpp_function(const Collate& collate, const std::string& name) {
  CppNames names;
  for (const char* own : {"bindings", "processor", "rules", "session"}) names.take(own);
  const bool asks_session = reads_facts(collate.conditions);
  std::string parameters = asks_session ? "const ::jertl::Session& session" : "";
  std::string body = "  boost::json::object bindings;\n";
  for (std::size_t slot = 0; slot < collate.parameters; ++slot) {
    const std::string& variable = collate.variables[slot].name;
    const std::string parameter = names.take(variable);
    parameters += fmt::format("{}const boost::json::value& {}", parameters.empty() ? "" : ", ", parameter);
    body += fmt::format("  bindings[\"{}\"] = {};\n", variable, parameter);
  }
  if (asks_session) {
    return {fmt::format("The distinct bindings of the collate `{}` in a session on rules().", collate.name),
            fmt::format("std::vector<boost::json::object> {}({})", name, parameters),
            body + fmt::format("  return session.query(\"{}\", bindings);\n", collate.name)};
  }
  return {fmt::format("Every match of the collate `{}`.", collate.name),
          fmt::format("::jertl::Results<::jertl::Collation> {}({})", name, parameters),
          processor_line("Collator", collate.name) + body + "  return processor.collate_all(bindings);\n"};
}

std::vector<CppFunction> cpp_functions(const Module& module) {
  CppNames names;
  names.take("rules");
  std::vector<CppFunction> functions;
  for (const Function& function : module.functions)
    functions.push_back(cpp_function(function, names.take(function.name)));
  for (const Collate& collate : module.collates) functions.push_back(cpp_function(collate, names.take(collate.name)));
  return functions;
}

}  // namespace

CppModule write_cpp_module(const Module& module, const std::string& stem, std::string_view packed,
                           std::size_t max_depth) {
  std::string declarations;
  std::string definitions;
  for (const auto& [comment, signature, body] : cpp_functions(module)) {
    declarations += fmt::format("\n/// {}\n{};\n", comment, signature);
    definitions += fmt::format("\n{} {{\n{}}}\n", signature, body);
  }
  const std::string name = CppNames().take(module.name.empty() ? stem : module.name);
  return {fmt::format(kCppHeader, fmt::arg("name", name), fmt::arg("functions", declarations)),
          fmt::format(kCppSource, fmt::arg("name", name), fmt::arg("functions", definitions), fmt::arg("stem", stem),
                      fmt::arg("text", cpp_literal(packed, "      ")), fmt::arg("max_depth", max_depth))};
}

}  // namespace jertl::lang
