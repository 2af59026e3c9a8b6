// Reads a one-shot operation and its surroundings from the command line.
#include "tools/cli/one_shot.hpp"

#include <cctype>

#include "tools/cli/bindings.hpp"
#include "tools/cli/session/opening.hpp"

namespace jertl::cli {
namespace {

constexpr Option kOperationFile{"file", "FILE", "read the operation from a file, instead of the first argument", 'f'};
constexpr Option kModule{
    "module", "RULES", "bring in matchers, transforms, tables and collates; a name may stand for the whole operation"};

}  // namespace

std::vector<OptionGroup> with_operation_options(std::vector<Option> own) {
  std::vector<OptionGroup> groups = {{"The operation", {kOperationFile, kModule, kSet, kBindings}}, limit_options()};
  if (!own.empty()) groups.insert(groups.begin(), {"Options", std::move(own)});
  return groups;
}

Operation take_operation(Invocation& invocation, std::string_view name) {
  Arguments& arguments = invocation.arguments;
  Operation operation;
  operation.options.options = engine_options(arguments);
  if (const auto file = arguments.value(kOperationFile)) {
    operation.text = read_text(*file, NotUtf8::refuse, operation.options.options.limits);
    operation.options.name = *file;
  } else {
    operation.text = arguments.take(name);
    operation.options.name = '<' + std::string(name) + '>';
    for (char& c : operation.options.name) c = static_cast<char>(std::tolower(c));
  }
  if (const auto module = arguments.value(kModule)) operation.options.module = load_rules(invocation, *module);
  operation.options.bindings = supplied_bindings(arguments);
  return operation;
}

TextJob take_text_job(Invocation& invocation) {
  Arguments& arguments = invocation.arguments;
  const std::vector<std::string> files = arguments.take_rest();
  TextJob job{
      .files = {files.begin(), files.end()}, .at = arguments.value(kAt).value_or(""), .all = arguments.has(kAll)};
  if (arguments.has(kTraceMatcher)) {
    job.trace = [&err = invocation.console.err()](std::string_view line) { err << line << std::endl; };
  }
  return job;
}

Exit perform(Invocation& invocation, const Processor& processor, const std::function<std::size_t()>& work) {
  invocation.arguments.finish();
  std::size_t matches = 0;
  try {
    matches = work();
    invocation.console.out().flush();
  } catch (const Error&) {
    invocation.console.report(processor.warnings());
    throw;
  }
  invocation.console.report(processor.warnings());
  return matches > 0 ? Exit::done : Exit::nothing;
}

}  // namespace jertl::cli
