// jertl compile
#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>

#include "engine/api/tooling.hpp"
#include "tools/cli/limits.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

constexpr Option kOutputFolder{
    .name = "output", .value = "DIR", .help = "the folder to write to, made if it is missing", .letter = 'o'};
constexpr Option kDepfile{"depfile", "FILE", "also write the files that were read, as a rule for make or ninja"};

void write_generated(const std::filesystem::path& path, const std::string& text) {
  std::error_code problem;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), problem);
  if (!problem) {
    std::ofstream file(path, std::ios::binary);
    file << text;
    file.close();
    if (!file) problem.assign(errno, std::generic_category());
  }
  if (problem) throw Error(fmt::format("cannot write {}: {}", path.string(), problem.message()));
}

std::string spelled_for_make(const std::string& path) {
  std::string spelled;
  for (const char c : path) {
    if (c == ' ' || c == '#') spelled += '\\';
    spelled.append(c == '$' ? 2 : 1, c);
  }
  return spelled;
}

std::string make_rule(const std::string& output, const std::vector<std::string>& inputs) {
  std::string rule = spelled_for_make(output) + ':';
  for (const std::string& input : inputs) rule += ' ' + spelled_for_make(input);
  return rule + '\n';
}

std::string module_stem(const std::string& file) {
  std::string stem = std::filesystem::path(file).stem();
  const auto breaks_include = [](unsigned char c) { return c < ' ' || c == '"' || c == '\\'; };
  if (file == "-" || std::ranges::any_of(stem, breaks_include)) {
    throw UsageError(fmt::format("a header cannot be named after `{}`", file),
                     "give a file whose name has no double quote, backslash or control character");
  }
  return stem;
}

Exit run_compile(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::string file = arguments.take("MODULE.jertl");
  arguments.finish();
  const std::string stem = module_stem(file);
  const std::string base = std::filesystem::path(arguments.required(kOutputFolder)) / (stem + ".jertl");
  const tooling::CppModule module = tooling::write_cpp_module(load_rules(invocation, file), stem);
  write_generated(base + ".hpp", module.header);
  write_generated(base + ".cpp", module.source);
  if (const auto depfile = arguments.value(kDepfile))
    write_generated(*depfile, make_rule(base + ".hpp", module.inputs));
  return Exit::done;
}

}  // namespace

Command compile_command() {
  return {
      .heading = kUpkeep,
      .usage = {.name = "compile",
                .synopsis = "MODULE.jertl -o DIR",
                .summary = "Write C++ that builds rules into a program",
                .details = "Writes MODULE.jertl.hpp and MODULE.jertl.cpp. They hold the module and its imports, and in "
                           "the namespace jertl::modules::MODULE give rules() and a function for each matcher, "
                           "transform and collate. In CMake, jertl_add_rules(TARGET MODULE.jertl) runs this.",
                .groups = {{"Options", {kOutputFolder, kDepfile}}, limit_options()},
                .examples = {{"Write generated/pricing.jertl.hpp and its source",
                              "jertl compile pricing.jertl -o generated"}}},
      .run = run_compile,
  };
}

}  // namespace jertl::cli
